import { Command, CommanderError } from "commander";
import { cleanUpNow } from "../support/clean-up.js";
import { errorCode, fileCause } from "../support/file-error.js";
import { InputError, messageOf } from "../support/input-error.js";
import { packageVersion } from "../support/package-files.js";
import { watchWith } from "../support/progress.js";
import { asShellWould } from "./arguments.js";
import * as errors from "./commands/errors.js";

import { clearProgress, tell, terminalWatcher } from "./messages.js";

interface CommandFile {
  /** Each is shown after the command's name. */
  EXAMPLES: string[];
  define(command: Command): void;
}

const BAD_INPUT = 2;

/** Only the command that runs is loaded. `errors` comes with this file, since its start-up time matters most. */
const COMMANDS: Record<string, () => Promise<CommandFile>> = {
  list: () => import("./commands/list.js"),
  eval: () => import("./commands/eval.js"),
  errors: async () => errors,
  bench: () => import("./commands/bench.js"),
  check: () => import("./commands/check.js"),
  audit: () => import("./commands/audit.js"),
  bias: () => import("./commands/bias.js"),
  recommend: () => import("./commands/recommend.js"),
  export: () => import("./commands/export.js"),
  plot: () => import("./commands/plot.js"),
  report: () => import("./commands/report.js"),
  claims: () => import("./commands/claims.js"),
  xsec: () => import("./commands/xsec.js"),
};

async function programFor(args: string[]): Promise<Command> {
  const program = new Command("pvoigt")
    .description("How wrong, and how fast, is this Voigt routine? Start with: pvoigt errors --y 0.1")
    .version(packageVersion())
    .exitOverride()
    .configureOutput({
      outputError: (text) => tell(text.trim()),
      writeErr: (text) => text.trimEnd().split("\n").forEach(tell),
    });
  for (const name of Object.hasOwn(COMMANDS, args[0]) ? [args[0]] : Object.keys(COMMANDS)) {
    const { define, EXAMPLES } = await COMMANDS[name]();
    const command = program.command(name);
    define(command);
    command.addHelpText(
      "after",
      `\nExamples:\n${EXAMPLES.map((words) => `  pvoigt ${name} ${words}`.trimEnd()).join("\n")}`,
    );
  }
  return program;
}

export async function main(given: string[]): Promise<void> {
  const args = asShellWould(given);
  watchWith(terminalWatcher);
  const junit = ["check", "audit"].includes(args[0]) ? await import("./error-report.js") : undefined;
  const report = (error: unknown): void => {
    const isTold = error instanceof CommanderError;
    if (isTold && error.exitCode === 0) return;
    process.exitCode = BAD_INPUT;
    if (!isTold) tell(`error: ${messageOf(error)}`);
    if (error instanceof InputError) for (const line of error.excerpt) tell(`  ${line}`);
    junit?.reportErrorAsJunit(args, messageOf(error));
  };

  const end = (): never => process.exit();
  process.stderr.on("error", () => {});
  process.stdout.on("error", (error) => {
    if (errorCode(error) !== "EPIPE") report(new InputError(`cannot write the output: ${fileCause(error)}`));
    end();
  });
  // Node would exit with 1, which means that a fault was found.
  process.on("uncaughtException", (error) => {
    report(error);
    end();
  });

  await (await programFor(args)).parseAsync(args, { from: "user" }).catch(report);
  clearProgress();
  cleanUpNow();
}
