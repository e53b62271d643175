import { Command, CommanderError } from "commander";
import { errorCode, fileCause } from "../support/file-error.js";
import { InputError, messageOf } from "../support/input-error.js";
import { packageVersion } from "../support/package-files.js";
import { watchWith } from "../support/progress.js";
import * as errors from "./commands/errors.js";
import { clearProgress, tell, terminalWatcher } from "./messages.js";

const BAD_INPUT = 2;

/** Only the command that runs is loaded. `errors` comes with this file, since its start-up time matters most. */
const COMMANDS: Record<string, () => Promise<{ define(command: Command): void }>> = {
  list: () => import("./commands/list.js"),
  eval: () => import("./commands/eval.js"),
  errors: async () => errors,
  bench: () => import("./commands/bench.js"),
  check: () => import("./commands/check.js"),
  audit: () => import("./commands/audit.js"),
  recommend: () => import("./commands/recommend.js"),
  plot: () => import("./commands/plot.js"),
  report: () => import("./commands/report.js"),
  claims: () => import("./commands/claims.js"),
  xsec: () => import("./commands/xsec.js"),
};

function report(error: unknown): void {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : BAD_INPUT;
    return;
  }
  process.exitCode = BAD_INPUT;
  tell(`error: ${messageOf(error)}`);
  if (error instanceof InputError) for (const line of error.excerpt) tell(`  stderr: ${line}`);
}

export async function main(args: string[]): Promise<void> {
  watchWith(terminalWatcher);
  const program = new Command("pvoigt")
    .description("How wrong, and how fast, is this Voigt routine? Start with: pvoigt errors --y 0.1")
    .version(packageVersion())
    .exitOverride()
    .configureOutput({ outputError: (text) => tell(text.trim()) });
  for (const name of Object.hasOwn(COMMANDS, args[0]) ? [args[0]] : Object.keys(COMMANDS)) {
    (await COMMANDS[name]()).define(program.command(name));
  }
  // Otherwise a user's module that calls process.exit(0) would pass the gate unchecked.
  const onEarlyExit = (): void =>
    report(new InputError("--module: it ended the process; let it only export a function"));
  const hasModule = args.some((arg) => arg.startsWith("--module"));
  if (hasModule) process.on("exit", onEarlyExit);
  process.stdout.on("error", (error) => {
    if (errorCode(error) !== "EPIPE") report(new InputError(`cannot write the output: ${fileCause(error)}`));
    process.off("exit", onEarlyExit).exit();
  });
  try {
    await program.parseAsync(args, { from: "user" });
  } catch (error) {
    report(error);
  }
  process.off("exit", onEarlyExit);
  clearProgress();
  // A timer or socket that a user's module left open must not keep the command from ending.
  if (hasModule) process.stdout.write("", () => process.exit());
}
