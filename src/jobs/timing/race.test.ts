import { expect, test } from "vitest";
import { expectRefusal, pvoigt } from "../../testing/run.js";
import { seeded } from "../../testing/trials/random.js";
import { race } from "./race.js";

/** Timers on a made-up machine: its speed drifts, other work lengthens samples, and each process has its own luck. */
function timers(seed, times) {
  const random = seeded(seed);
  let speed = 1;
  return times.map((time) => {
    let luck = 1;
    const timer = {
      rounds: 0,
      async time() {
        speed *= random.between(0.97, 1.03);
        return Array.from({ length: 20 }, () => time * speed * luck * (random.chance(0.4) ? random.between(1, 4) : 1));
      },
      close() {
        luck = random.between(0.95, 1.05);
        timer.rounds++;
      },
    };
    return timer;
  });
}

test.each([
  [1, false],
  [1.07, false],
  [1.2, true],
  [1.3, true],
])("at a limit of 1.1, a routine that takes %d times as long fails: %s", async (time, fails) => {
  for (let seed = 0; seed < 50; seed++)
    expect((await race(timers(seed, [1, time]), 1, 1.1))[1].least > 1.1).toBe(fails);
});

test("a close race takes more rounds", async () => {
  const [clear, close] = [2, 1.1].map((time) => timers(1, [1, time]));
  for (const pair of [clear, close]) await race(pair, 1, 1.1);
  expect([clear[0].rounds, close[0].rounds]).toEqual([5, 30]);
});

test("the gate exits 1 and leads with the ratio, by the commands' own clocks", async () => {
  // A race launches each command 30 times, so it is the shell's own echo.
  const taking = (seconds) => ["--exec", `echo 1&& echo time ${seconds}`];
  const gate = (limit) =>
    pvoigt(`bench --x 1 --y 1 --name old --name new --max-ratio ${limit}`, ...taking(1e-6), ...taking(1.3e-6));
  expect(await gate(1.25)).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/^Failed for x = 1 at y = 1: new takes 1.30 times as long as old/),
  });
  expect((await gate(1.35)).status).toBe(0);
  await expectRefusal(/two or more/, "bench --max-ratio 1.1 -m fast");
});
