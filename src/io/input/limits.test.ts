import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { expect, test } from "vitest";
import { readAtmosphere } from "../../jobs/spectrum/files/conditions.js";
import { readLineList } from "../../jobs/spectrum/files/line-list.js";
import { parseWavenumbers } from "../../jobs/spectrum/files/wavenumbers.js";
import { tabulatedRoutine } from "../../routines/external/values.js";
import { InputError } from "../../support/input-error.js";
import { save } from "../../testing/run.js";
import { parseAxis } from "./axis.js";
import { readTable } from "./table.js";
import { openText } from "./text-file.js";

const axisIn = (path) => parseAxis(`@${path}`, { name: "x", defaultCount: 3, allowNegative: true });
const READERS = [
  axisIn,
  (path) => parseWavenumbers(`@${path}`),
  readAtmosphere,
  readLineList,
  (path) => tabulatedRoutine("t", path, "k"),
];

test.each([
  [/over the limit of 8e6 characters/, "1".repeat(2e7)],
  [/limited to 30000 characters/, `${"1".repeat(40_000)}x`],
  [/not a number/, `${"1".repeat(20_000)}x`],
])("%s", (message, content) => expect(axisIn(save("long.gz", gzipSync(content)))).rejects.toThrow(message));

test("rows and lines are counted while they are read", async () => {
  const path = save("many.gz", gzipSync("1\n\n".repeat(1e5)));
  const spec = { columns: [{ name: "x", heading: /^x$/ }], headerOptional: true, mostRows: 10 };
  await expect(readTable(await openText(path), spec, () => {})).rejects.toThrow("limit of 10 rows");
  await expect(async () => (await openText(path, 1e5)).forEachLine(() => {})).rejects.toThrow("limit of 100000 lines");
});

test("any text, long runs included, is read or refused in words", async () => {
  const word = fc.constantFrom(
    ...'01.,;e-# \t"([%\r\n',
    "x",
    "y",
    "value",
    "p_hPa",
    "T",
    "*PRE",
    "nu",
    "par_line",
    "1.5",
    "\n1,2,3\n",
  );
  const piece = fc
    .tuple(word, fc.oneof({ weight: 9, arbitrary: fc.constant(1) }, fc.constantFrom(300, 14_000)))
    .map(([text, times]) => text.repeat(times));
  const isHandled = async (pieces) => {
    const path = save("any.txt", pieces.join(""));
    for (const read of READERS) await read(path).catch((error) => expect(error).toBeInstanceOf(InputError));
  };
  await fc.assert(fc.asyncProperty(fc.array(piece, { maxLength: 14, size: "max" }), isHandled), { numRuns: 120 });
});

test("any numbers read back as they were written, whatever ends the lines", async () => {
  const numbers = fc.array(fc.double({ noNaN: true, noDefaultInfinity: true }), { minLength: 2, maxLength: 30 });
  await fc.assert(
    fc.asyncProperty(numbers, fc.constantFrom("\n", "\r\n", "\r", "\r\r\n", "\n\n# note\n"), async (values, end) => {
      const { values: read } = await axisIn(
        save("any.txt", ["x", ...values.map((value) => value.toExponential(16))].join(end)),
      );
      expect([...read]).toEqual(values.map((value) => value + 0));
    }),
    { numRuns: 60 },
  );
});
