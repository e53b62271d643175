import { describe, expect, test } from "vitest";
import { expectRefusal, nodeCommand, pvoigt, records, save } from "../../testing/run.js";

const values = async (...args) => (await records(...args)).map((row) => row.value);
describe("--module", () => {
  test.each([
    ["a.mjs", "", "export default (x, y) => x + y;"],
    ["b.mjs", "", "export const only = (x, y) => x + y;"],
    ["c.mjs", "#sum", "export const sum = (x, y) => x + y, other = () => 0;"],
    ["d.cjs", "", "module.exports = (x, y) => x + y;"],
    ["e.cjs", "#sum", "Object.assign(module.exports, { sum: (x, y) => x + y, other: () => 0 });"],
    ["f.cjs", "", "exports.__esModule = true; exports.default = (x, y) => x + y; exports.other = () => 0;"],
    ["h.mjs", "", "export default (x, y) => process.stdout.write('noise') * 0 + x + y;"],
    ["g.mjs", "", "console.log('hello'); setInterval(() => {}, 1000); export default (x, y) => x + y;"],
  ])("loads %s%s", async (name, exported, source) => {
    expect(await values("eval --x 1,2 --y 0.5 --module", save(name, source) + exported)).toEqual([1.5, 2.5]);
  });

  test.each([
    [/no default export.*one of: a, b/, "export const a = () => 0, b = () => 0;"],
    [/cannot load/, "export default ("],
    [/exited with status 0/, "process.exit(0);"],
    [/late/, "setTimeout(() => { throw new Error('late'); }); await new Promise((go) => setTimeout(go, 50));"],
    [/returned a promise/, "export default async () => 1;"],
    [/type string/, "export default () => '1';"],
  ])("says %s", (message, source) => expectRefusal(message, "eval --module", save("bad.mjs", source)));
});

describe("--exec", () => {
  test("gets a point a line, and gives a value or both parts of w", async () => {
    expect(await values("eval --x 1,2 --y 0.5 --exec", nodeCommand("sum", "(x, y) => x + y"))).toEqual([1.5, 2.5]);
    const both = nodeCommand("both", "(x, y) => [x, y].join(' ')");
    expect(await records("eval --x 1 --y 2 --quantity complex --exec", both)).toMatchObject([{ value: 1, imag: 2 }]);
  });

  test.each([
    [/status 3/, "process.exit(3)"],
    [/more than 1 value/, "console.log(1)"],
  ])("exits 2 with %s", async (message, afterwards) => {
    const result = await pvoigt("eval --x 1 --y 1 --exec", nodeCommand("faulty", "(x) => x", afterwards));
    expect(result).toMatchObject({ status: 2, stdout: "", stderr: expect.stringMatching(message) });
  });
});

test("--values brings its own grid, for built-in methods too, and may hold profiles", async () => {
  save("k.csv", "x,y,value\n0.5,1,0.4\n3,0.001,2.019724245573e-4\n");
  const [own, mclean] = await records("errors --values k.csv -m mclean --overall");
  expect([own.max_rel_error, mclean.x_at_max]).toEqual([expect.toBeNear(0.4 / 0.3912340214521 - 1, 1e-10), 3]);
  await expectRefusal(/own grid/, "errors --values k.csv --y 1");
  save("v.csv", "offset,sigma,gamma,value\n0,1,0.5,0.278955470\n");
  expect((await records("errors --values v.csv --convention sigma"))[0].max_rel_error).toBeLessThan(1e-8);
});
