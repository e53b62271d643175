import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { watchWith } from "../../../support/progress.js";
import { casePath, save } from "../../../testing/run.js";
import { lineAt } from "../lines.js";
import { readLineList } from "./line-list.js";

const RECORD = readFileSync(casePath("one.par"), "utf8").trimEnd();
const WIDTHS = {
  molec_id: 2,
  local_iso_id: 1,
  nu: 12,
  sw: 10,
  a: 10,
  gamma_air: 5,
  gamma_self: 5,
  elower: 10,
  n_air: 4,
  delta_air: 8,
  rest: 93,
};
const USUAL = Object.keys(WIDTHS);
const FIELDS = Object.fromEntries(
  USUAL.map((name, i) => [
    name,
    RECORD.substr(
      USUAL.slice(0, i).reduce((sum, other) => sum + WIDTHS[other], 0),
      WIDTHS[name],
    ),
  ]),
);
const LINE = { position: 2100.123456, intensity: 1.234e-19, airWidth: 0.0612, widthExponent: 0.72, airShift: -0.0025 };

async function read(header, records, options, name = "table.data") {
  const format = Object.fromEntries(USUAL.map((field) => [field, `%${WIDTHS[field]}.3f`]));
  save("table.header", typeof header === "string" ? header : JSON.stringify({ order: USUAL, format, ...header }));
  const notes = [];
  watchWith({ note: (text) => notes.push(text) });
  const { lines, warnings } = await readLineList(save(name, records), options);
  return { line: lineAt(lines, 0), count: lines.count, said: warnings.join("\n"), noted: notes.join("\n") };
}

test("another order is read, also with gaps, in a packed file", async () => {
  const order = ["n_air", "nu", "delta_air", "elower", "sw", "gamma_air", "local_iso_id", "molec_id"];
  const record = order.map((name) => FIELDS[name].padEnd(20)).join("");
  const position = Object.fromEntries(order.map((name, i) => [name, 20 * i]));
  const { line, said, noted } = await read({ order, position }, gzipSync(record), {}, "table.data.gz");
  expect(line).toMatchObject(LINE);
  expect(said).toBe("");
  expect(noted).toMatch(/table.header was read, and gave the places of n_air, nu,/);
});

test("further columns are read by their names, in any case, and # is a missing value", async () => {
  const header = { extra: ["gamma_H2", "N_self", "delta_self", "deltap_air"], extra_separator: ";" };
  const { line, noted } = await read(header, `${RECORD};0.08; 0.55;#;2e-5\n`, { selfFraction: 0.5 });
  expect(line).toMatchObject({ selfExponent: 0.55, airShift: -0.00125, shiftSlope: 1e-5, selfWidth: 0.0355 });
  expect(noted).toMatch("usual columns, n_self, delta_self and deltap_air; this sum does not use gamma_h2");
});

test("a table of further columns alone is read", async () => {
  const extra = ["global_iso_id", "nu", "sw", "gamma_air", "elower", "n_air", "delta_air"];
  expect(
    (await read({ order: [], extra }, "26,2100.123456,1.234e-19,0.0612,123.4567,0.72,-0.0025")).line,
  ).toMatchObject(LINE);
});

describe("what does not fit is said", () => {
  test.each([
    ["{ order: ", RECORD, /table.header is not a usable HAPI header/],
    [{ order: ["nu", "other"] }, RECORD, /no width for "other"/],
    [{ order: USUAL.slice(0, 7) }, RECORD, /names no elower and n_air/],
    [{ extra: ["deltap_air"] }, `${RECORD},0\n${RECORD}`, /line 2: the record has 0 further columns/],
    [{ extra: ["deltap_air"] }, `${RECORD},0\n${RECORD.slice(0, 60)}`, /line 2: the record is cut off/],
    ["\n".repeat(1e6 + 1), RECORD, /over the limit/],
  ])("case %#", (header, records, message) => expect(read(header, records)).rejects.toThrow(message));

  test("further columns that no header names", async () => {
    expect((await read({}, `${RECORD},0.5`)).said).toMatch(/longer than .*table.header says/);
    expect((await readLineList(save("alone.data", `${RECORD},0.5`))).warnings).toEqual([
      expect.stringMatching("further columns"),
    ]);
  });
});
