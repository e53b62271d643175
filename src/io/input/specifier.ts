import { existsSync } from "node:fs";

/** `FILE#part` names a part of the file, unless a file has that very name. */
export function splitSpecifier(specifier: string): [path: string, part?: string] {
  const mark = specifier.lastIndexOf("#");
  return mark < 0 || existsSync(specifier) ? [specifier] : [specifier.slice(0, mark), specifier.slice(mark + 1)];
}
