// Compares pvoigt with its peers, and prints Markdown. Options: --time MS, --lines FILE.par (HNO3, for the sum).
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { availableParallelism, cpus } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { findComplexPeers, findPeers, inProject, PYTHONS, pvoigt, scratch } from "./programs.js";
import { rowTimes } from "./rows.js";

const { values: options } = parseArgs({
  options: { time: { type: "string", default: "1000" }, lines: { type: "string" } },
});
const OURS = ["fast", "hum1wei24", "reference"];

const figure = (value) => (value >= 99.95 ? value.toFixed(0) : value.toPrecision(3));
const bench = (...args) => pvoigt("bench", "--time", options.time, ...args);
const cellsOf = (records, method) => records.filter((record) => record.method === method);
const times = (cells) => cells.map((cell) => figure(cell.median_us)).join(" / ");
const ratios = (cells, others) => cells.map((cell, i) => figure(cell.median_us / others[i].median_us)).join(" / ");

function printTable(title, head, rows) {
  const lines = [head, head.map((_title, i) => (i === 0 ? "---" : "---:")), ...rows];
  console.log(`\n### ${title}\n\n${lines.map((cells) => `| ${cells.join(" | ")} |`).join("\n")}`);
}

/** Each peer takes turns with our methods in a run of its own. Its ratio to SciPy goes through `fast`'s time in both runs. */
function comparePeers(title, workload, peers, quantity = "real") {
  const job = ["--workload", workload, "--quantity", quantity];
  const runs = peers.map(({ name, args, python, cc = "cc" }) => {
    if (python) process.env.PYTHON = python;
    process.env.CC = cc;
    return { name, records: bench(...job, "--method", "fast,reference", "--name", name, ...args) };
  });
  const relative = (name, records) =>
    cellsOf(records, name).map((cell, i) => ({ median_us: cell.median_us / cellsOf(records, "fast")[i].median_us }));
  const scipy = runs.find(({ name }) => name.startsWith("SciPy"));
  const row = ({ name, records }) => {
    const cells = cellsOf(records, name);
    const error = Math.max(...cells.map((cell) => cell.max_rel_error));
    const gain = scipy ? ratios(relative(scipy.name, scipy.records), relative(name, records)) : "-";
    return [
      name,
      name === "reference" || name.startsWith("a bare") ? "-" : error.toExponential(1),
      times(cells),
      gain,
      ratios(cells, cellsOf(records, "reference")),
    ];
  };
  const ours = bench(...job, "--method", OURS.join());
  printTable(
    title,
    ["routine", "max error", "µs", "gain on SciPy", "÷ reference"],
    [...OURS.map((name) => ({ name, records: ours })), ...runs].map(row),
  );
}

function compareInNumpy({ python, version }) {
  process.env.PYTHON = python;
  const features = execFileSync(python, [
    "-c",
    "import numpy; print(*numpy.show_config('dicts')['SIMD Extensions']['found'])",
  ]);
  const runs = ["", features.toString().trim()].map((disabled) => {
    process.env.NPY_DISABLE_CPU_FEATURES = disabled;
    return bench("--backend", "numpy");
  });
  delete process.env.NPY_DISABLE_CPU_FEATURES;
  const rows = [...new Set(runs[0].map(({ method }) => method))].map((name) => [
    name,
    ...runs.map((records) => times(cellsOf(records, name))),
  ]);
  printTable(`The paper's table in NumPy ${version}`, ["method", "µs", "µs without AVX2 and AVX-512"], rows);
}

function compareShapes({ python }) {
  process.env.PYTHON = python;
  const source = ["--source", inProject("bench/peers/closed_form.py")];
  const rows = ["gamma2", "gamma2, delta2, narrowing, narrowing_im"].map((names) => {
    const records = bench("--python", `closed_form(x, y, ${names})`, ...source, "--name", "scipy", "-m", "reference");
    const [ours, theirs] = ["reference", "scipy"].map((name) => cellsOf(records, name));
    return [names, times(ours), times(theirs), ratios(theirs, ours)];
  });
  printTable("Beyond Voigt, on the paper's grid", ["ratios", "reference µs", "closed form on wofz µs", "gain"], rows);
}

function compareBackends() {
  const names = pvoigt("list").flatMap(({ method, backends }) => (backends.includes("simd") ? [method] : []));
  const records = bench("--twins", "--method", names.join());
  const rows = names.map((name) => {
    const [js, simd] = ["js", "simd"].map((backend) =>
      cellsOf(records, name).filter((cell) => cell.backend === backend),
    );
    return [name, times(js), times(simd), ratios(js, simd)];
  });
  printTable("SIMD against JavaScript, on the paper's grid", ["method", "JavaScript µs", "SIMD µs", "gain"], rows);
}

function compareShortCalls() {
  const grids = { "1 point": "1", "16 points": "lin:0:5:16", "256 points": "lin:0:5:256" };
  const runs = Object.values(grids).map((x) => bench("--x", x, "--method", OURS.join()));
  const inNs = (cells) => cells.map((cell) => (1000 * cell.median_us).toFixed(0)).join(" / ");
  const rows = OURS.map((name) => [name, ...runs.map((records) => inNs(cellsOf(records, name)))]);
  printTable(
    "Short calls in the core: ns for a call, its y-only work included",
    ["method", ...Object.keys(grids)],
    rows,
  );
}

function scratchFile(name, lines) {
  writeFileSync(join(scratch, name), `${lines.join("\n")}\n`);
  return join(scratch, name);
}

function evenlySpacedLines() {
  const position = (i) => (6 + (21 * i) / 2376).toFixed(6).padStart(12);
  const record = (_line, i) => `121${position(i)} 3.000E-24 0.000E+00.10550.684  700.00000.700.000000`;
  return scratchFile("lines.par", Array.from({ length: 2376 }, record));
}

function compareCrossSections({ python }) {
  const lines = options.lines ?? evenlySpacedLines();
  const sums = [100, 200, 300, 400].map((kelvin) => `${kelvin},${kelvin ** 1.5}`);
  const partition = ["--partition", scratchFile("partition.csv", ["T,Q", ...sums])];
  const atmosphere = ["--atmosphere", "us-standard"];
  const levels = pvoigt("xsec", lines, "--nu", "16", ...atmosphere).map((level) => [
    level.pressure_hpa,
    level.temperature_k,
  ]);
  const [hpa, kelvin] = levels.at(-1);
  const last = ["--pressure", `${hpa}hPa`, "--temperature", `${kelvin}`, "--nu", "lin:16:17:10001"];
  const exact = pvoigt("xsec", lines, "--method", "reference", ...last, ...partition);
  const numpy = [1, 2].map((threads) => {
    const input = levels.map((level) => level.join(" ")).join("\n");
    const output = execFileSync(python, [inProject("bench/peers/cross_sections.py"), lines, `${threads}`], { input });
    const [seconds, ...spectrum] = output.toString().trim().split("\n").map(Number);
    const error = Math.max(...spectrum.map((value, i) => Math.abs(value / exact[i].cross_section - 1)));
    return { name: `NumPy with wofz, ${threads} thread${threads > 1 ? "s" : ""}`, seconds, error };
  });
  const ours = bench(
    "--workload",
    "xsec",
    "--lines",
    lines,
    "--threads",
    "2",
    "--method",
    OURS.join(),
    ...atmosphere,
    ...partition,
  ).map(({ method, median_us, max_rel_error }) => ({
    name: `${method}, 2 threads`,
    seconds: median_us / 1e6,
    error: max_rel_error,
  }));
  printTable(
    `Cross sections: ${options.lines ? "the lines given" : "2376 synthetic lines"} × 10001 points × 50 levels`,
    ["routine", "max error", "seconds", "gain on NumPy, 1 thread", "gain on NumPy, 2 threads"],
    [...ours, ...numpy].map(({ name, seconds, error }) => [
      name,
      error === 0 ? "-" : error.toExponential(1),
      figure(seconds),
      ...numpy.map((peer) => figure(peer.seconds / seconds)),
    ]),
  );
}

const peers = findPeers();
console.log(`${cpus()[0].model}, ${availableParallelism()} cores, Node.js ${process.versions.node}.`);
console.log("Three figures in a cell are for y = 10 / 1 / 0.001.");
for (const { name, install } of peers.filter((peer) => !peer.args))
  console.log(`Missing: ${name}. To get it: ${install}.`);
const present = peers.filter((peer) => peer.args);
comparePeers("The paper's grid: 10001 points, 0 ≤ x ≤ 100", "paper", present);
comparePeers("The line core: 10001 points, 0 ≤ x ≤ 5", "core", present);
if (["Clang", "Fortran"].every((word) => present.some(({ name }) => name.includes(word)))) {
  const head = ["row", "paper, native", "core, native", "paper, -O2", "core, -O2"];
  printTable("The exported rows, in turns: the least µs", head, rowTimes());
}
const complexPeers = findComplexPeers().filter((peer) => peer.args);
comparePeers("Both parts of w, on the paper's grid", "paper", complexPeers, "complex");
comparePeers("Both parts of w, in the line core", "core", complexPeers, "complex");
if (PYTHONS.scipy) compareShapes(PYTHONS.scipy);
compareBackends();
compareShortCalls();
// Older releases cannot list their vector features.
if (Number.parseInt(PYTHONS.numpy?.version, 10) >= 2) compareInNumpy(PYTHONS.numpy);
if (PYTHONS.scipy) compareCrossSections(PYTHONS.scipy);
else console.log("\nThe cross-section sum is left out: it needs SciPy.");
