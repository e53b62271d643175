import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { save } from "../../testing/run.js";
import { parseAxis } from "./axis.js";
import { parseNumber } from "./number.js";

const axis = async (text, name = "x") => [
  ...(await parseAxis(text, { name, defaultCount: 3, allowNegative: name === "x" })).values,
];
const file = (content) => axis(`@${save("values.txt", content)}`, "y");
const utf16 = (text) => Buffer.from(text, "utf16le");

test.each([
  ["1.0D-3", 1e-3],
  ["2.7-164", 2.7e-164],
  [" .5E+01 ", 5],
  ["-inf", -Infinity],
  ["-nan", NaN],
  ["0x1.8p+1", 3],
  ["−2", -2],
  ["", undefined],
  ["0x10", undefined],
  ["2024-01", undefined],
  ["1 2", undefined],
  ["****", undefined],
])("%j is read as %s", (text, value) => expect(parseNumber(text)).toBe(value));

test.each([
  ["0.1,-3,1D-8", [0.1, -3, 1e-8]],
  ["1:100", [1, 50.5, 100]],
  ["lin:1:0:3,7", [1, 0.5, 0, 7]],
  ["log:1e-4:100:4", [1e-4, 0.01, 1, 100]],
  ["step:0:0.3:0.1", [0, 0.1, 0.2, 0.3]],
  ["step:0:1:0.4", [0, 0.4, 0.8]],
  ["step:2:2:1", [2]],
  ["lin:-1e308:1e308:3", [-1e308, 0, 1e308]],
])("the grid %s", async (text, values) => {
  const found = await axis(text);
  expect(found).toEqual(values.map((value) => expect.toBeNear(value, 3e-16)));
  expect([found[0], found.at(-1)]).toEqual([values[0], values.at(-1)]);
});

test("a bare range of positive y is log-spaced", async () => expect(await axis("1:100", "y")).toEqual([1, 10, 100]));

test("a fine step far from zero reaches its end", async () => {
  const values = await axis("step:2146.98:2147.18:0.00001");
  expect([values.length, values.at(-1)]).toEqual([20001, 2147.18]);
});

test.each([
  ["0:0.01:25", /MATLAB.*NumPy.*step:0:25:0.01 or lin:0:25:2501/],
  ["log:-1:1:5", /reaches 0/],
  ["lin:0:1:1e12", /limit of 1e7/],
  ["step:0:1:1e-300", /limit of 1e7/],
  ["lin:0:1:2.5", /whole number/],
  ["step:0:1:-1", /does not lead/],
  ["1,,2", /missing/],
  ["nan", /not finite/],
  ["@absent.txt", /cannot read absent.txt: no such file/],
])("the grid %s is refused", (text, message) => expect(axis(text)).rejects.toThrow(message));

test.each([
  ["plain", "0.25\n1.5\n"],
  ["with a byte-order mark and CRLF", "\ufeff0.25\r\n1.5\r\n"],
  ["with old Mac line ends", "0.25\r1.5"],
  ["in UTF-16", utf16("\ufeffy\r\n0.25\r\n1.5\r\n")],
  ["in big-endian UTF-16 without a mark", utf16("0.25\n1.5\n").swap16()],
  ["in a Western code page", Buffer.from("Größe\n0.25\n1.5\n", "latin1")],
  ["gzipped", gzipSync("0.25\n1.5\n")],
  ["with a title, comments and blank lines", "My widths\n\n# first run\n0.25 # narrow\n\n1.5\n"],
  ["with decimal commas", "0,25\n1,5\n"],
  ["with quoted decimal commas", '"y"\n"0,25"\n"1,5"\n'],
  ["with trailing separators", "y,\n0.25,\n1.5,\n"],
  ["in one row", "0.25, 1.5\n"],
  ["as a named column", "x;Y\n7;0,25\n8;1,5\n"],
])("@FILE reads values saved %s", async (_how, content) => expect(await file(content)).toEqual([0.25, 1.5]));

test.each([
  ["1,2\n3,4\n", /line 1: "1,2" is ambiguous/],
  ["y\n1,000\n2,000\n", /line 2: "1,000" is ambiguous/],
  ["0.5\n1,5\n", /line 2.*mixes points and commas/],
  ["a b\n1 2\n3 4\n", /which column/],
  ["y\nn/a\n1\n", /line 2.*not a number/],
  ["O.5\n1\n", /line 1.*not a number/],
  ["", /no numbers/],
  ["PK\x03\x04", /workbook/],
  [gzipSync("1\n".repeat(1000)).subarray(0, 20), /cut off/],
])("@FILE refuses %j", (content, message) => expect(file(content)).rejects.toThrow(message));

test("a CRLF split between two reads is one line end", async () => {
  await expect(file(`#${"-".repeat(65534)}\r\n1\r\nbad\r\n`)).rejects.toThrow("line 3");
});
