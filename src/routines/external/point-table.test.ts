import { describe, expect, test } from "vitest";
import { expectRefusal, records, save, succeeds } from "../../testing/run.js";

/** x, y and K, from SciPy. */
const ROWS = [
  ["0.5", "1.0", "0.391234021452136"],
  ["3.0", "1.0", "0.065317777289047"],
  ["1.25", "0.01", "0.212270439359932"],
];
const lines = (rewrite, mark) => ROWS.map((row, i) => rewrite(row, i).join(mark)).join("\n");
const same = (row) => row;
const swapped = ([x, y, value]) => [y, x, value];

describe.each([
  ["pandas' numbers as headings", `0,1,2\n${lines(same, ",")}`],
  ["the same between tabs", `0\t1\t2\n${lines(same, "\t")}`],
  ["R's headings and row names", `"","V1","V2","V3"\n${lines((row, i) => [`"${i + 1}"`, ...row], ",")}`],
  ["MATLAB's headings", `Var1,Var2,Var3\n${lines(same, ",")}`],
  ["row names with no heading", `x,y,value\n${lines((row, i) => [i + 1, ...row], ",")}`],
  ["row names with gaps", `V1 V2 V3\n${lines((row, i) => [3 * i + 2, ...row], " ")}`],
  ["words as row names", `y x value\n${lines((row, i) => [`p${i}`, ...swapped(row)], " ")}`],
  ["variables' names, y first", `# y_values x_values K_values\n${lines(swapped, " ")}`],
  ["plurals, y first", `# ys, xs, ks\n${lines(swapped, " ")}`],
  ["a remark after the headings", `# zr,zi,wr (double precision)\n${lines(same, ",")}`],
  [
    "blanks within headings",
    `     x     y     value of mine\n${lines((row) => row.map((cell) => cell.padStart(6)), " ")}`,
  ],
  ["counts above the header", `3\n1 0 2 7\nx y value\n${lines(same, " ")}`],
])("a table with %s", (_kind, text) => {
  test("passes as --values", async () =>
    expect(await records("check --max-error 1e-9 --values", save("table.txt", text))).toMatchObject([{ points: 3 }]));

  test("gives --at its points", async () =>
    expect((await records("eval --at", save("table.txt", text))).map(({ x, y }) => [x, y])).toEqual(
      ROWS.map(([x, y]) => [Number(x), Number(y)]),
    ));
});

test("pandas' pivot is read with either axis running down", async () => {
  for (const text of [
    "y,1.0\nx,\n0.5,0.391234021452136\n3.0,0.065317777289047",
    "x,0.5,3.0\ny,,\n1.0,0.391234021452136,0.065317777289047",
  ])
    expect(await records("check --max-error 1e-9 --values", save("pivot.csv", text))).toMatchObject([{ points: 2 }]);
});

test("other names that put y first are refused, and a first point 0,1 is kept", async () => {
  await expectRefusal(
    /cannot tell from/,
    "errors --values",
    save("odd.txt", `# damping_y detuning_x result\n${lines(swapped, " ")}`),
  );
  expect(await records("eval --at", save("whole.csv", "0,1\n0.5,1\n"))).toHaveLength(2);
  expect(await records("eval --at", save("pandas.csv", "0,1\n0.5,1.0\n"))).toHaveLength(1);
});

describe("--at", () => {
  const POINTS = "x,y,note\n3,1,a\n0.5,1,b\n1.25,0.01,c\n3,1,d\n";

  test("keeps the file's order, and errors gives one row for each routine, with the worst point", async () => {
    save("points.csv", POINTS);
    expect((await records("eval --at points.csv")).map(({ x }) => x)).toEqual([3, 0.5, 1.25, 3]);
    expect(await records("errors --at points.csv -m fast --js 0.2+0*x")).toMatchObject([
      { method: "js", x_at_max: 3, y: 1, max_rel_error: expect.toBeNear(0.2 / 0.065317777289047 - 1, 1e-9) },
      { method: "fast" },
    ]);
  });

  test("gives a profile the file's own offsets and widths", async () => {
    save("widths.csv", "offset,gaussian_fwhm,lorentzian_fwhm\n2,1e-3,6e-3\n");
    const call = "Math.abs(offset - 2) + Math.abs(gaussian_fwhm - 1e-3) + Math.abs(lorentzian_fwhm - 6e-3)";
    expect((await records("eval --at widths.csv --js", call))[0].value).toBeLessThan(1e-17);
  });

  test("is timed with a y for each point, as scattered points are", async () => {
    save("points.csv", POINTS);
    expect(await records("bench --at points.csv --time 1 -m fast")).toMatchObject([{ y: null, points: 4 }]);
    expect(await records("bench --workload scattered --time 1 --js x+y")).toMatchObject([{ y: null, points: 20000 }]);
    expect((await succeeds("recommend --at points.csv --time 1 -m fast,liu")).stdout).toMatch(
      /^Use "fast".*4\s+points\s+of\s+points.csv/s,
    );
  });

  test.each([
    [/--x: --at brings its own/, "errors --x 1", POINTS],
    [/line 2: y is -1/, "errors -m fast", "x,y\n1,-1\n"],
    [/no rows/, "eval", "x,y\n"],
    [/line 3: y is "one"/, "eval", "x,y\n1,1\n2,one\n"],
  ])("is refused with %s", (message, words, text) => expectRefusal(message, `${words} --at`, save("bad.csv", text)));
});
