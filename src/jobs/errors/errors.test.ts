import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { renderTerminal, widthOf } from "../../io/output/terminal.js";
import { findMethod } from "../../numerics/methods/registry.js";
import { productGrid } from "../../routines/grid.js";
import { builtIn } from "../../routines/routine.js";
import { linear } from "../../support/spacing.js";
import { expectRefusal, records, save, saved, saveRoutine, scratch, succeeds } from "../../testing/run.js";
import { errorsResult } from "./tables.js";

/** Against scipy.special.wofz on x = 0, 0.01, …, 25, for y = 10, 1, 0.1 and 0.01. */
const EXPECTED = {
  whiting: [1.25e-3, 3.99e-2, 6.09e-2, 6.02e-2],
  matveev: [1.01e-3, 2.66e-2, 2.16e-2, 1.98e-2],
  kielkopf: [3.55e-4, 2.98e-2, 5.8e-2, 6.19e-2],
  thompson: [1.02e-3, 9.06e-2, 3.09e-1, 3.56e-1],
  liu: [2.62e-3, 9.12e-2, 2.64e-1, 3.29e-1],
  hum1wei24: [2.81e-5, 6.42e-5, 5.15e-5, 5.03e-5],
};

test("the largest errors are those that SciPy finds", async () => {
  const rows = await records("errors --x step:0:25:0.01");
  for (const [method, errors] of Object.entries(EXPECTED)) {
    expect(rows.filter((row) => row.method === method).map((row) => Number(row.max_rel_error.toPrecision(3)))).toEqual(
      errors,
    );
  }
});

test("the table fits 100 columns, states its grid and marks the criterion", async () => {
  const { stdout, stderr } = await succeeds("errors --y 0.1");
  expect(Math.max(...stdout.split("\n").map((line) => line.length))).toBeLessThanOrEqual(100);
  expect(stdout).toMatch(/lin:0:25:2501,log:25:2000:300.*kielkopf +no +5\.80e-02.*hum1wei24 +yes/s);
  expect(stdout + stderr).not.toContain("\x1b");
});

test.each([
  ["list", "method,family,backends,source"],
  ["eval --complex", "method,x,y,value,imag"],
  [
    "errors --y 1",
    "method,y,max_rel_error,x_at_max,center_rel_error,wing_rel_error,rms_rel_error,max_peak_error,non_finite",
  ],
  ["errors --points --x 1", "method,x,y,value,reference,rel_error"],
  [
    "bench -m fast --y 1 --time 5",
    "method,backend,y,points,median_us,mean_us,sd_us,ns_per_point,samples,max_rel_error",
  ],
  ["audit -m fast --y 1", "check,status,detail"],
  ["recommend -m fast --y 1 --time 5", "method,backend,max_rel_error,ns_per_point"],
])("%s has the promised columns", async (command, columns) => {
  expect((await succeeds(`${command} --format csv`)).stdout.slice(0, columns.length)).toBe(columns);
});

test("each figure of a summary means what it says, also over all y", async () => {
  saveRoutine("tilted.mjs", "(x, y) => K(x, y) * (1 + 0.01 * y * (x === 1 ? 4 : x === 0 ? 1 : 2))");
  const near = (value) => expect.toBeNear(value, 1e-5);
  const shape = {
    max_rel_error: near(0.04),
    x_at_max: 1,
    center_rel_error: near(0.01),
    wing_rel_error: near(0.02),
    y: 1,
  };
  const [row] = await records("errors --module tilted.mjs --x -3,0,1 --y 1");
  expect(row).toMatchObject({
    ...shape,
    rms_rel_error: near(0.01 * Math.sqrt(7)),
    max_peak_error: near((0.04 * 0.304744) / 0.427584),
  });
  const [overall] = await records("errors --module tilted.mjs --x -3,0,1 --y 0.5,1,0.5 --overall");
  expect(overall).toMatchObject({ ...shape, rms_rel_error: near(0.01 * Math.sqrt(3.5)) });
});

test("a row longer than a batch is summed whole", async () => {
  saveRoutine("half.mjs", "(x, y) => K(x, y) * (x < 1 ? 1.02 : 1)");
  const [row] = await records("errors --module half.mjs --x lin:0:2:200000 --y 1");
  expect(row.rms_rel_error).toBeNear(0.02 / Math.SQRT2, 1e-9);
});

test("NaN makes the maximum infinite, and underflow is counted apart", async () => {
  expect(await records("errors -m tepper-garcia --x 0,1 --y 0.1")).toMatchObject([
    { max_rel_error: "Infinity", non_finite: 1 },
  ]);
  expect(await records("errors -m fast --x 1,30,40 --y 0")).toMatchObject([
    { underflow: 2, wing_rel_error: null, x_at_max: 1 },
  ]);
  expect((await succeeds("errors -m fast --x 1,30,40 --y 0")).stdout).toMatch("underflows at 2 points");
});

test("--refine on 26 points finds what a million points find, for every method", async () => {
  const [coarse, fine] = await Promise.all(
    ["lin:0:25:26 --refine", "lin:0:25:1e6"].map((x) => records(`errors -m all --y 0.1 --x ${x}`)),
  );
  for (const [i, row] of fine.entries())
    expect(Number(coarse[i].max_rel_error), row.method).toBeNear(Number(row.max_rel_error), 0.01);
});

test("eval takes negative y for the reference only", async () => {
  const [{ value, imag }] = await records("eval --x 1 --y -1 --complex");
  expect([value, imag]).toEqual([
    expect.toBeNear(-1.1370378783511974, 1e-14),
    expect.toBeNear(2.026813791854195, 1e-14),
  ]);
  await expectRefusal(/negative/, "eval --method liu --y -1");
});

test.each([
  [/--y: "abc" is not a number/, "--y", "abc"],
  [/--y: -1 is negative/, "--y", "-1"],
  [/--y: a value is missing/, "--y", ""],
  [/--x: .*log grid/, "--x", "log:0:1:5"],
  [/--x: .*1e7/, "--x", "lin:0:1:1e12"],
  [/--x and --y.*1e9/, "--x", "lin:0:1:1e6", "--y", "lin:0:1:1e6"],
  [/did you mean kielkopf/, "--method", "kielkop"],
  [/-o: cannot write/, "-o", "absent/out.csv"],
  [/-o: .*\.xlsx/, "-o", "out.xlsx"],
  [/no SIMD kernel/, "--method", "liu", "--backend", "simd"],
  [/unknown option '--ovrall'.*--overall/, "--ovrall"],
  [/--points.*--overall/, "--points", "--overall"],
  [/--convention describes/, "--convention", "sigma"],
])("%s answers %s %s", (message, ...args) => expectRefusal(message, "errors", ...args));

test("-o takes its format from the extension", async () => {
  for (const name of ["out.csv", "out.json", "out.md"])
    expect((await succeeds(`eval --x 0 --y 0 -o ${name}`)).stdout).toBe("");
  expect(saved("out.csv")).toBe("method,x,y,value\nreference,0,0,1\n");
  expect(JSON.parse(saved("out.json"))).toEqual([{ method: "reference", x: 0, y: 0, value: 1 }]);
  expect(saved("out.md")).toContain("| reference | 0 | 0 | 1 |");
});

test("a failure halfway leaves the old file as it was, and an input is never replaced", async () => {
  save("kept.csv", "0.5\n");
  saveRoutine("late.mjs", "(x, y) => { if (y > 1) throw new Error('late'); return 1; }");
  await expectRefusal(/crashed at.*late/, "errors --module late.mjs --points --x lin:0:1:70000 --y 1,2 -o kept.csv");
  await expectRefusal(/also an input/, "errors --y @kept.csv -o kept.csv");
  expect(saved("kept.csv")).toBe("0.5\n");
  expect(readdirSync(scratch).filter((name) => name.endsWith(".tmp"))).toEqual([]);
});

test("a name stays text in a spreadsheet, Markdown and a terminal", async () => {
  saveRoutine("right.mjs", "K");
  const shown = async (format) =>
    (await succeeds(`errors --module right.mjs --y 1 --format ${format} --name`, "=1|<b>\x1b[2J")).stdout;
  expect(await shown("csv")).toContain("\n'=1|<b>");
  expect(await shown("markdown")).toContain("=1\\|\\<b>");
  expect(await shown("table")).toContain("\\u001b[2J");
});

test("the derivatives keep their digits in the wing, and a method without them says so", async () => {
  const at = async (quantity) =>
    (await records(`eval --x 1000,1 --y 0.01,1 --quantity ${quantity}`)).map(({ value }) => value);
  const [dx, dy] = [await at("dx"), await at("dy")];
  expect([dx[0], dy[0], dx[3], dy[3]]).toEqual(
    [-1.12838255202e-11, 5.64190429665e-7, -0.193050534108, -0.102452880176].map((value) =>
      expect.toBeNear(value, 1e-11),
    ),
  );
  await expectRefusal(/liu gives only K/, "errors -m liu --quantity imag");
});

test("--against takes a method as the comparison", async () => {
  saveRoutine("high.mjs", "(x, y) => 1.001 * voigt(x, y, 'liu')");
  expect((await records("errors --module high.mjs --against liu --y 1"))[0].max_rel_error).toBeNear(1e-3, 1e-6);
});

test.each([64, 80, 120])(
  "on a terminal of %i columns, a strip shows where along x the error lies",
  async (screenWidth) => {
    const grid = productGrid(linear(0, 100, 1001), Float64Array.of(0.1), "a grid");
    const result = await errorsResult(
      [{ ...builtIn(findMethod("hum1wei24")), name: "日本語の名前" }, builtIn(findMethod("liu"))],
      grid,
      { screenWidth },
    );
    let text = "";
    for await (const chunk of renderTerminal(result, { colour: false, width: screenWidth })) text += chunk;
    expect(Math.max(...text.split("\n").map(widthOf))).toBeLessThanOrEqual(screenWidth);
    const rows = text.split("\n").filter((line) => line.startsWith("0.1"));
    expect(rows).toEqual([expect.stringMatching(/ ▁+.*▄.*[▁▂]$/), expect.stringMatching(/ [▅▆].*█$/)]);
    expect(widthOf(rows[0])).toBe(widthOf(rows[1]));
  },
);

test("prose breaks within a ranking, but not within an equation", async () => {
  const blocks = ["matveev < kielkopf < hum1wei24 < zpf16h for y < 0.1 and x = 2"];
  let text = "";
  for await (const chunk of renderTerminal({ blocks }, { colour: false, width: 12 })) text += chunk;
  expect(text).toBe("matveev <\nkielkopf <\nhum1wei24 <\nzpf16h for\ny < 0.1 and\nx = 2\n");
});
