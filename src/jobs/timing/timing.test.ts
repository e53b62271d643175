import { expect, test, vi } from "vitest";
import { packagePath } from "../../support/package-files.js";
import { casePath, expectRefusal, records, saveRoutine, succeeds } from "../../testing/run.js";
import { fastestInWords } from "./conclusion.js";
import { judgeRanking } from "./ranking.js";
import { judgeFactorOfTwo } from "./spectrum-bench.js";
import { summarize } from "./statistics.js";
import { stopwatch } from "./stopwatch.js";
import { noiseWarning } from "./tables.js";

test("with a fake clock, the cold calls are left out and short calls are batched", () => {
  let clock = 0;
  let calls = 0;
  const outputs = new Set();
  const kernel = (_x, _y, out) => {
    outputs.add(out);
    clock += calls++ < 10 ? 5 : 2 ** -8;
  };
  const samples = stopwatch(kernel, { x: new Float64Array(3), ys: [1, 2] }, () => clock)(10);
  expect(new Set(samples)).toEqual(new Set([2000 * 2 ** -8]));
  expect(samples).toHaveLength(Math.ceil(10 / (13 * 2 * 2 ** -8)));
  expect(outputs.size).toBe(1);
});

test("the statistics are the usual ones", () => {
  expect(summarize([5, 1, 4, 2, 3])).toEqual({
    median_us: 3,
    mean_us: 3,
    sd_us: Math.sqrt(2.5),
    spread_us: 1,
    samples: 5,
  });
});

test("only scattered times get a warning, with a remedy", () => {
  expect(noiseWarning([{ method: "a", ...summarize([10, 10.1, 10.2]) }])).toBeUndefined();
  expect(noiseWarning([{ method: "a", ...summarize([10, 15, 20]) }])).toMatch(/noisy: 1 of 1 time .*--time/);
  const scattered = (median) => ({ method: "a", ...summarize([0.6 * median, median, 1.4 * median]) });
  expect(noiseWarning([10, 100].map(scattered))).toBeUndefined();
  expect(noiseWarning([10, 100, 110].map(scattered))).toMatch("2 of 3 times");
  expect(noiseWarning([10, 100, 110].map(scattered), true)).toBeUndefined();
  expect(noiseWarning([{ method: "a", ...summarize([10, 10, 10, 10, 90]) }])).toMatch("noisy");
});

test("the verdicts on speed follow the measurement", () => {
  const cells = (y, ...times) =>
    ["kielkopf", "matveev", "hum1wei24", "weideman24", "zpf16h"].map((method, i) => ({
      method,
      y,
      median_us: times[i],
    }));
  const [paper, other] = [cells(10, 459, 451, 252, 803, 693), cells(1, 14, 18, 17, 80, 60)];
  expect([paper, other, [...paper, ...other], paper.slice(1)].map((rows) => judgeRanking(rows)?.verdict)).toEqual([
    "holds",
    "does not hold",
    "holds in part",
    undefined,
  ]);
  const factor = (kielkopf, matveev) =>
    judgeFactorOfTwo([
      { method: "kielkopf", ratio: kielkopf },
      { method: "matveev", ratio: matveev },
    ]).verdict;
  expect([factor(2.1, 2.2), factor(1.9, 2.2), factor(1.4, 1.4)]).toEqual(["holds", "holds in part", "does not hold"]);
});

test("bench is one table and one sentence, with the paper's figures, in 80 columns; CSV keeps its rows", async () => {
  const { stdout } = await succeeds("bench --time 5");
  expect(stdout).toMatch(
    /kielkopf +simd( +[\d.]+ ± [\d.]+){3}.*zpf16h.*\nfast +simd.*\n\n\w+ is fastest, at an error.*252\sto\s332/s,
  );
  expect(stdout.match(/^─/gm)).toHaveLength(1);
  for (const text of [stdout, (await succeeds("list")).stdout, (await succeeds("errors -m all")).stdout])
    expect(Math.max(...text.split("\n").map((line) => line.length))).toBeLessThanOrEqual(80);
  expect((await records("bench --time 1 --y 1")).map(({ method }) => method)).not.toContain("fast");
});

test("--twins times both back ends in one run", async () => {
  expect((await records("bench --twins -m fast,liu --y 1 --time 5")).map(({ backend }) => backend)).toEqual([
    "simd",
    "js",
    "js",
  ]);
});

test("a module is timed directly, on the workload asked for", async () => {
  const rows = await records(
    "bench --workload core --y 1 --time 5 --module",
    saveRoutine("mine.mjs", "(x, y) => K(x, y) * (1 + x / 100)"),
  );
  expect(rows).toMatchObject([
    { method: "mine.mjs", backend: "module", points: 10001, max_rel_error: expect.toBeNear(0.05, 1e-9) },
  ]);
});

test("the cross-section workload gives each method's error, and labels its lines synthetic", async () => {
  const command = "bench --workload xsec --nu lin:16:17:101 --time 1 -m kielkopf,matveev,hum1wei24,fast";
  const [kielkopf, , hum1wei24, fast] = await records(command);
  expect(hum1wei24).toMatchObject({ ratio: 1, line_list: "synthetic", points: 2376 * 101 * 50 });
  expect(kielkopf.max_rel_error).toBeGreaterThan(0.01);
  expect(fast.max_rel_error).toBeLessThan(1e-6);
  expect((await succeeds(`${command} --pressure 1atm`)).stdout).toMatch(/synthetic.*factor of two/s);
  await expectRefusal(/--lines needs --workload xsec/, "bench --lines some.par");
});

test("a cutoff counts as an error, and its values as not computed", async () => {
  const command = `bench --workload xsec --lines ${casePath("one.par")} --nu lin:2090:2110:201 --pressure 1atm --cutoff 1 --time 1`;
  expect(
    await records(`${command} -m fast --js`, "faddeeva(x, y).re * 1.01", "--source", packagePath("dist/index.js")),
  ).toMatchObject([
    { max_rel_error: expect.toBeNear(0.01, 1e-9), threads: 1 },
    { points: 20, levels: 1, uncut_rel_error: 1, max_rel_error: expect.closeTo(0, 6) },
  ]);
  expect((await succeeds(`${command} -m fast`)).stdout).toMatch(/cutoff is an error too.*100 %/s);
});

test("without NumPy, the claims on speed are not tested", async () => {
  vi.stubEnv("PYTHON", "no-python");
  const claims = await records("claims --time 1").finally(vi.unstubAllEnvs);
  expect(claims.slice(-2).map(({ verdict }) => verdict)).toEqual(["not tested", "not tested"]);
});

test("recommend wants negligible values where K underflows, searches no list, and names the export", async () => {
  const withCase = (name, flags) =>
    records(`recommend --time 1 --x 0:40 ${flags} --module`, `${casePath("routines.mjs")}#${name}`);
  expect(await withCase("underflowGarbage", "--y 0:1")).toEqual([]);
  expect(await withCase("lateAsymptote", "--y 20:30")).toEqual([]);
  expect(await withCase("lateAsymptote", "--y 20,30")).toHaveLength(1);
  expect((await succeeds("recommend -m fast --y 1 --time 1")).stdout).toMatch("pvoigt export");
});

test("recommend lists what qualifies, fastest first, and says why others miss", async () => {
  const command = "recommend --tolerance 1e-4 --y 1e-6:100 --time 5";
  const rows = await records(command);
  expect(rows.map(({ method }) => method).sort()).toEqual(["cpf12", "fast", "humlicek-w4", "reference", "zpf16h"]);
  expect(rows).toEqual(rows.toSorted((a, b) => a.ns_per_point - b.ns_per_point));
  expect((await succeeds(`${command} -m hum1wei24`)).stdout).toMatch(
    /No method.*hum1wei24.*times the tolerance at x = 12.57, y = 1e-6/s,
  );
});

test("recommend searches the small y between 0 and the next value", async () => {
  const patched = saveRoutine("patched.mjs", "(x, y) => (y === 0 ? K(x, y) : voigt(x, y, { method: 'hum1wei24' }))");
  expect(await records("recommend --x 12.5 --y 0:1 --module", patched)).toEqual([]);
});

test("recommend finds a maximum that lies between the values of y", async () => {
  expect(await records("recommend -m humlicek-w4 --y 1e-4:100 --tolerance 9.4e-5")).toEqual([]);
});

test.each([
  [104, 1, /^a and b tie.*a is 3.00 times as fast as c/],
  [106, 1, /^a is fastest: 1.06 times as fast as b/],
  [119, 10, /^a and b tie/],
  [121, 10, /^a is fastest/],
])("100 µs beside %d µs, each ± %d, reads as %s", (time, spread_us, sentence) => {
  const total = (label, median_us) => ({ label, median_us, spread_us, max_rel_error: null });
  expect(fastestInWords([total("a", 100), total("b", time), total("c", 300)])).toMatch(sentence);
});

test("recommend and its advice follow the quantity", async () => {
  const { stdout } = await succeeds("recommend --quantity complex --tolerance 1e-6 --time 5 --y 0.1,1 -m fast,hui");
  expect(stdout).toMatch(/Use "fast".*for w.*pvoigt_fast_w/s);
  expect((await succeeds("bench --quantity complex -m hum1wei24 --y 1 --time 5")).stdout).not.toMatch("Table 1");
  await expectRefusal(/thompson gives only K/, "bench --quantity complex -m thompson");
});
