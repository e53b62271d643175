// @ts-check
// The exported rows under each compiler, beside a bare division. Separate processes differ by more than these do.
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { exported, inProject, scratch } from "./programs.js";

/** @type {(name: string, call: string) => string} */
const inC = (name, call) => `#include "pvoigt.h"
#include "${inProject("bench/peers/limits.c")}"
void ${name}(size_t n, const double *x, double y, double *re, double *im) { ${call}; }`;

/** @type {(name: string, type: string, row: string) => string} */
const inFortran = (name, type, row) => `subroutine ${name}(n, x, y, out) bind(c)
use pvoigt; use iso_c_binding
integer(c_size_t), value :: n; real(c_double), value :: y
real(c_double) x(n); ${type}(c_double) out(n)
call ${row}(x, y, out)
end`;

/** @type {[label: string, compiler: string, source: (name: string) => string][]} */
const ROWS = [
  ["a bare division, GCC", "gcc", (name) => inC(name, "bare_row(n, x, y, re)")],
  ["K, GCC", "gcc", (name) => inC(name, "pvoigt_fast_row(n, x, y, re)")],
  ["K, Clang", "clang", (name) => inC(name, "pvoigt_fast_row(n, x, y, re)")],
  ["K, gfortran", "gfortran", (name) => inFortran(name, "real", "pvoigt_fast_row")],
  ["w, GCC", "gcc", (name) => inC(name, "pvoigt_fast_w_row(n, x, y, re, im)")],
  ["w, Clang", "clang", (name) => inC(name, "pvoigt_fast_w_row(n, x, y, re, im)")],
  ["w, gfortran", "gfortran", (name) => inFortran(name, "complex", "pvoigt_fast_w_row")],
];

/** @type {(program: string, ...args: string[]) => string} */
const run = (program, ...args) => execFileSync(program, args, { cwd: scratch, encoding: "utf8" });

/** @type {(flags: string[]) => number[][]} */
function leastTimes(flags) {
  run("gfortran", ...flags, "-c", "pvoigt.f90");
  const objects = ROWS.map(([, compiler, source], i) => {
    const file = `row${i}.${compiler === "gfortran" ? "f90" : "c"}`;
    writeFileSync(join(scratch, file), `${source(`row${i}`)}\n`);
    run(compiler, ...flags, ...(compiler === "gfortran" ? [] : [`-Dbare_row=bare_row${i}`]), "-c", file);
    return `row${i}.o`;
  });
  const list = `-DROWS=${ROWS.map((_row, i) => `X(row${i})`).join(" ")}`;
  run("gfortran", list, inProject("bench/peers/turns.c"), ...objects, "pvoigt.o", "-o", "turns");
  return run("./turns")
    .trim()
    .split("\n")
    .map((line) => line.split(" ").map(Number));
}

/**
 * For each row its label, and its times on the paper's grid and in the core: native, and then at -O2.
 * @type {() => string[][]}
 */
export function rowTimes() {
  for (const name of ["pvoigt.h", "pvoigt.f90"]) exported(name);
  const runs = [["-O3", "-march=native"], ["-O2"]]
    .map(leastTimes)
    .flatMap((cells) => [cells.slice(0, 3), cells.slice(3)]);
  return ROWS.map(([label], i) => [label, ...runs.map((cells) => cells.map((cell) => cell[i].toFixed(1)).join(" / "))]);
}
