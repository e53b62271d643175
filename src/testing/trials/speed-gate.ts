// Runs `bench --max-ratio 1.1` many times, on a routine against itself and against one that takes 1.3 times as long,
// while other processes load the machine in bursts.

import { spawn, spawnSync } from "node:child_process";
import { availableParallelism } from "node:os";
import { packagePath } from "../../support/package-files.js";

const BURSTS = `const data = new Float64Array(4e6);
const burst = () => {
  for (const end = Date.now() + 300 * Math.random(); Date.now() < end; ) for (let i = 0; i < data.length; i += 8) data[i] += i;
  setTimeout(burst, 300 * Math.random());
};
burst();`;

/** The row is computed once, and this share of it again. */
const callWith = (share: number): string =>
  `for (int i = 0; i < n + (int)(${share} * n); i++) ((volatile double *)out)[i * 7 % n] = weideman32(x[i * 7 % n], y)`;

export function main([count = "50"]: string[]): boolean {
  const loads = Array.from({ length: availableParallelism() }, () => spawn(process.execPath, ["-e", BURSTS]));
  const source = packagePath("fixtures/cases/gate/weideman32.c");
  const matches = [
    [0, 0],
    [0.3, 1],
  ].map(([share, due]) => {
    const calls = ["--c", callWith(0), "--c", callWith(share), "--name", "old", "--name", "new"];
    const args = [packagePath("bin/pvoigt.js"), "bench", ...calls, "--source", source, "--max-ratio", "1.1"];
    const started = Date.now();
    const statuses = Array.from({ length: Number(count) }, () => spawnSync(process.execPath, args).status);
    const right = statuses.filter((status) => status === due).length;
    const seconds = ((Date.now() - started) / 1000 / statuses.length).toFixed(1);
    console.log(`${1 + share} times as long: ${right} of ${count} ${due ? "fail" : "pass"}, in ${seconds} s each`);
    return right === statuses.length;
  });
  for (const load of loads) load.kill();
  return matches.every(Boolean);
}
