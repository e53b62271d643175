import { parseNumber } from "../../../io/input/number.js";
import type { TextFile } from "../../../io/input/text-file.js";
import { InputError, quote } from "../../../support/input-error.js";
import { counted, plain } from "../../../support/numerals.js";

/** One quantity of an RFM `.atm` file, with its unit as written. */
export interface Profile {
  unit?: string;
  values: number[];
}

const BLOCK = /^\s*\*\s*(\w+)(?:[^[]{0,200}\[([^\]]{0,40})\])?/;

export function isRfm({ head }: TextFile): boolean {
  return head.some((line) => /^\s*\*\s*(PRE|HGT)\b/i.test(line.slice(0, 200)));
}

/** The blocks *PRE and *TEM. Each may wrap over many lines, and must have as many values as the file declares. */
export async function readRfm(
  file: TextFile,
  mostLevels: number,
): Promise<{ pressure: Profile; temperature: Profile }> {
  const wanted = new Map<string, Profile>();
  let declared: number | undefined;
  let current: Profile | undefined;
  let hasBlock = false;
  await file.forEachLine((text, lineNumber) => {
    const line = text.split("!", 1)[0];
    const refuse = (cause: string): InputError => new InputError(`${file.path}, line ${lineNumber}: ${cause}`);
    const block = BLOCK.exec(line.slice(0, 300));
    if (block) {
      const name = block[1].toUpperCase();
      if (wanted.has(name)) throw refuse(`*${name} comes twice; remove one`);
      current = ["PRE", "TEM"].includes(name) ? { unit: block[2]?.trim(), values: [] } : undefined;
      if (current) wanted.set(name, current);
      hasBlock = true;
      return;
    }
    for (const [cell] of hasBlock && !current ? [] : line.matchAll(/[^\s,]+/g)) {
      const value = parseNumber(cell);
      if (value === undefined && !current && declared !== undefined) return;
      if (value === undefined) throw refuse(`${quote(cell)} is not a number; start a comment with !`);
      if (!current) declared ??= value;
      else if (current.values.push(value) > mostLevels)
        throw refuse(`over the limit of ${plain(mostLevels)} levels; give fewer`);
    }
  });
  const [pressure, temperature] = ["PRE", "TEM"].map((name) => {
    const profile = wanted.get(name);
    if (!profile) throw new InputError(`${file.path} has no block *${name}; add it`);
    if (profile.values.length === declared) return profile;
    throw new InputError(
      `${file.path}: *${name} has ${counted(profile.values.length, "value")}, but the file declares ${declared ?? "no count of"} levels; mend it`,
    );
  });
  return { pressure, temperature };
}
