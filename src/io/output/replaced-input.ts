import { statSync } from "node:fs";
import { InputError } from "../../support/input-error.js";

function identity(path: string): string | undefined {
  try {
    const stats = statSync(path);
    return stats.isFile() ? `${stats.dev}:${stats.ino}` : undefined;
  } catch {
    return undefined;
  }
}

/** Refuses to write over a file that another flag reads. */
export function refuseToReplaceInput(path: string, flag: string, otherOptions: object): void {
  const written = identity(path);
  if (!written) return;
  const textsIn = (value: unknown): string[] =>
    typeof value === "string"
      ? [value]
      : Object.values(typeof value === "object" ? (value ?? {}) : {}).flatMap(textsIn);
  // A loaded routine is no flag, and may refer to itself.
  const texts = textsIn({ ...otherOptions, rival: undefined, points: undefined });
  const named = texts.flatMap((text) => [text, text.replace(/#[^#]*$/, ""), ...text.split(/^@|,@?|\s+/)]);
  if (named.some((other) => identity(other) === written)) {
    throw new InputError(`${flag}: ${path} is also an input of this command; write to another file`);
  }
}
