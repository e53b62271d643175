import { Command, CommanderError } from "commander";
import { cleanUpNow } from "../support/clean-up.js";
import { InputError, messageOf } from "../support/input-error.js";
import { packageVersion } from "../support/package-files.js";
import { watchWith } from "../support/progress.js";
import { asShellWould } from "./arguments.js";
import { type CommandFile, EXIT, type ExitCode } from "./command.js";
import * as errors from "./commands/errors.js";
import { type Streams, Terminal } from "./terminal.js";

export interface Environment extends Streams {
  /** The working folder. It is the whole process's while the command runs, so two runs cannot overlap. */
  cwd?: string;
  /** Is handed a function that reports an error which no caller can catch, such as an uncaught exception. */
  onStart?(report: (error: unknown) => void): void;
}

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

const SYMBOLS = `
The Voigt function K(x, y) is the real part of the Faddeeva function w(x + iy).
x is the distance from the line's center and y the Lorentzian half width, both
in units of √2 σ of the Gaussian: y = 0.8326 × Lorentzian FWHM / Gaussian FWHM.`;

async function runCommand(args: string[], terminal: Terminal): Promise<ExitCode> {
  const program = new Command("pvoigt")
    .description("How wrong, and how fast, is this Voigt routine? Start with: pvoigt errors --y 0.1")
    .addHelpText("after", SYMBOLS)
    .version(packageVersion())
    .exitOverride()
    .configureOutput({
      writeOut: (text) => terminal.stdout.write(text),
      outputError: (text) => terminal.tell(text.trim()),
      writeErr: (text) => {
        for (const line of text.trimEnd().split("\n")) terminal.tell(line);
      },
    });
  let exitCode: ExitCode = EXIT.fine;
  for (const name of Object.hasOwn(COMMANDS, args[0]) ? [args[0]] : Object.keys(COMMANDS)) {
    const file = await COMMANDS[name]();
    const command = program.command(name);
    file.define(command);
    const examples = file.EXAMPLES.map((words) => `  pvoigt ${name} ${words}`.trimEnd());
    command.addHelpText("after", `\nExamples:\n${examples.join("\n")}`).action(async () => {
      exitCode = await file.run({ command, args, terminal });
    });
  }
  await program.parseAsync(args, { from: "user" });
  return exitCode;
}

/** Runs one command line, and gives its exit code. */
export async function run(argv: string[], environment: Environment): Promise<ExitCode> {
  const terminal = new Terminal(environment);
  watchWith(terminal);
  const formerFolder = environment.cwd && process.cwd();
  if (environment.cwd) process.chdir(environment.cwd);
  const args = asShellWould(argv);
  const junit = ["check", "audit"].includes(args[0]) ? await import("./error-report.js") : undefined;
  const report = (error: unknown): void => {
    // Commander has printed its own errors already.
    if (!(error instanceof CommanderError)) terminal.tell(`error: ${messageOf(error)}`);
    if (error instanceof InputError) for (const line of error.excerpt) terminal.tell(`  ${line}`);
    junit?.reportErrorAsJunit(args, messageOf(error), terminal);
  };
  environment.onStart?.(report);
  try {
    return await runCommand(args, terminal);
  } catch (error) {
    const wasHelp = error instanceof CommanderError && error.exitCode === 0;
    if (wasHelp) return EXIT.fine;
    report(error);
    return EXIT.couldNotJudge;
  } finally {
    terminal.clearProgress();
    cleanUpNow();
    if (formerFolder) process.chdir(formerFolder);
  }
}
