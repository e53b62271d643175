import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { expectSum, inFolder, userRoutine } from "../../../testing/routines.js";
import { hasProgram, lacks } from "../../../testing/run.js";

/** The linker gives the driver this clock, on which each call of `tick` takes 100 ns. */
const CLOCK = `#include <time.h>
static volatile long ticks;
double tick(double x) { ticks++; return x; }
int __wrap_clock_gettime(clockid_t which, struct timespec *now) {
  (void)which;
  now->tv_sec = 0, now->tv_nsec = 100 * ticks;
  return 0;
}`;
const TICK = "interface; function tick(x) bind(c); real(8), value :: x; real(8) tick; end function; end interface";

for (const [compiler, call] of [
  ["cc", { c: "tick(x)", source: ["clock.c"] }],
  ["gfortran", { fortran: "f(x)", source: ["f.f90", "clock.c"] }],
]) {
  test.skipIf(process.platform !== "linux" || lacks(hasProgram(compiler), compiler))(
    `under ${compiler}, a time is that of one pass, however many a sample holds`,
    async () => {
      inFolder({ "clock.c": CLOCK, "f.f90": `real(8) function f(x)\n${TICK}\nreal(8) x\nf = tick(x)\nend` });
      const routine = await userRoutine({ ...call, flags: "-Wl,--wrap=clock_gettime" });
      const { seconds } = await routine.call([{ at: Float64Array.of(1, 2, 3), fixed: [1] }], 2e-3);
      expect(seconds.length).toBeGreaterThan(5);
      expect(seconds).toEqual(seconds.map(() => expect.toBeNear(3e-7, 1e-9)));
    },
  );
}

test.skipIf(lacks(hasProgram("cc"), "a C compiler"))("a shared library is found again when the program runs", () => {
  inFolder({ "lib/f.c": "double f(double x, double y) { return x + 10 * y; }", "f.h": "double f(double, double);" });
  execFileSync("cc", ["-shared", "-fPIC", "lib/f.c", "-o", "lib/libmine.so"]);
  return expectSum({ c: "f(x, y)", source: ["f.h"], flags: "-Llib -lmine" });
});
