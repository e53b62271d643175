// @ts-check
// Times xsec on a million and on ten million CO2-like lines, and prints Markdown. It needs 2 GB of disk and GNU time.
import { execFileSync, spawnSync } from "node:child_process";
import { appendFileSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

const folder = mkdtempSync(join(tmpdir(), "pvoigt-lists-"));
process.on("exit", () => rmSync(folder, { recursive: true, force: true }));
const BINARY = join(import.meta.dirname, "../bin/pvoigt.js");
const CONDITIONS = ["--nu", "lin:2000:2400:200001", "--temperature", "250"];
/** The direct sum costs the same for every line, so it is timed on this many and scaled. */
const DIRECT_LINES = 2e4;

let state = 2019;
/** @type {() => number} */
const random = () => {
  state = (state * 48271) % 2147483647;
  return state / 2147483647;
};

/** @type {(count: number) => string} */
const listOf = (count) => {
  const path = join(folder, `${count}.par`);
  for (let first = 0; first < count; first += 1e4) {
    const records = Array.from({ length: 1e4 }, (_record, i) => {
      const position = (2000 + (400 * (first + i + random())) / count).toFixed(6).padStart(12);
      const intensity = (10 ** (-30 + 10 * random())).toExponential(3).toUpperCase();
      const [width, energy] = [(0.05 + 0.04 * random()).toFixed(4).slice(1), (4000 * random()).toFixed(4).padStart(10)];
      return `${` 21${position} ${intensity} 1.000E+00${width}0.071${energy}0.72-.002500`.padEnd(159)}0\n`;
    });
    appendFileSync(path, records.join(""));
  }
  return path;
};

/** @type {(...args: string[]) => [seconds: number, kilobytes: number]} */
const costOf = (...args) => {
  const words = ["-f", "%e %M", process.execPath, BINARY, "xsec", ...args, "-o", join(folder, "out.csv")];
  const [seconds, kilobytes] = spawnSync("/usr/bin/time", words, { encoding: "utf8" })
    .stderr.trim()
    .split(/\s/)
    .slice(-2);
  return [Number(seconds), Number(kilobytes)];
};

/** @type {(path: string, sum: string) => number} */
const sumSeconds = (path, sum) => {
  const args = [
    "bench",
    "--workload",
    "xsec",
    "--lines",
    path,
    ...CONDITIONS,
    "--sum",
    sum,
    "--method",
    "fast",
    "--format",
    "json",
  ];
  return (
    JSON.parse(execFileSync(process.execPath, [BINARY, ...args], { encoding: "utf8", stdio: "pipe" }))[0].median_us /
    1e6
  );
};

const directPerLine = sumSeconds(listOf(DIRECT_LINES), "direct") / DIRECT_LINES;
console.log(
  "| lines | reading | tree | direct, scaled | gain | whole command | memory |\n| ---: | ---: | ---: | ---: | ---: | ---: | ---: |",
);
for (const count of [1e6, 1e7]) {
  const path = listOf(count);
  const [[reading], [whole, kilobytes], tree] = [
    costOf(path, "--nu", "2100"),
    costOf(path, ...CONDITIONS),
    sumSeconds(path, "tree"),
  ];
  const direct = directPerLine * count;
  const cells = [
    count.toExponential(0).replace("+", ""),
    `${reading} s`,
    `${tree.toPrecision(2)} s`,
    `${direct.toFixed(0)} s`,
    (direct / tree).toFixed(0),
  ];
  console.log(`| ${cells.join(" | ")} | ${whole} s | ${(kilobytes / 1024).toFixed(0)} MB |`);
}
