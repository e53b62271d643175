// @ts-check
// Builds the package after `npm ci`, before `npm pack`, and in an install from a git URL. In the last two, npm may run
// this without the development dependencies (npm/cli issue 8440), so it installs them if they are missing.
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";

/** Whatever the outer command was told, these settings must be those of a plain install in this folder. */
const INHERITED = /^npm_config_(global|location|prefix|dry_run|omit|production|install_links|pack_destination|json)$/i;
const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !INHERITED.test(name)));

/** @type {(...args: string[]) => void} */
const npm = (...args) => {
  // The outer command's stdout is its own: `npm pack` prints the name of its file there.
  const stdio = /** @type {const} */ (["ignore", 2, 2]);
  const { status } = spawnSync(process.execPath, [process.env.npm_execpath ?? "", ...args], { env, stdio: [...stdio] });
  if (status !== 0) process.exit(status ?? 1);
};

if (!existsSync("node_modules/assemblyscript"))
  npm("ci", "--include=dev", "--ignore-scripts", "--no-audit", "--no-fund");
npm("run", "build");
