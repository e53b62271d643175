// Ties one run to the process: its streams, its exit code, and errors that nothing caught.

import { errorCode, fileCause } from "../support/file-error.js";
import { InputError } from "../support/input-error.js";
import { EXIT } from "./command.js";
import { run } from "./run.js";

function endOnStrayErrors(report: (error: unknown) => void): void {
  // Node would exit with 1, which means that a fault was found.
  const end = (error: unknown): never => {
    report(error);
    process.exit(EXIT.couldNotJudge);
  };
  process.on("uncaughtException", end);
  // A message that cannot be written is lost; it must not change the exit code.
  process.stderr.on("error", () => {});
  process.stdout.on("error", (error) => {
    if (errorCode(error) !== "EPIPE") end(new InputError(`cannot write the output: ${fileCause(error)}`));
  });
}

export async function main(argv: string[]): Promise<void> {
  process.exitCode = await run(argv, { stdout: process.stdout, stderr: process.stderr, onStart: endOnStrayErrors });
}
