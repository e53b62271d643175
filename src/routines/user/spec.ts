import type { Shape } from "../../numerics/faddeeva/shape.js";
import type { Quantity } from "../../numerics/methods/quantity.js";
import { InputError } from "../../support/input-error.js";
import { listed } from "../../support/numerals.js";
import type { Convention } from "../convention.js";
import type { Language, Revision } from "../language.js";
import { LANGUAGES } from "../languages/list.js";

/** The flags that describe a routine, besides the one that gives it. */
export interface Description {
  source?: string[];
  setup?: string[];
  flags?: string;
  convention?: Convention;
  unitPeak?: boolean;
  timeout?: number;
}

/** One routine of the user's: a flag such as `python` with its text, and whatever its file says of it. */
export interface Spec extends Description {
  /** The flag that gives it, without its dashes. That is also its key in a routine's file. */
  key: string;
  text: string;
  name?: string;
  /** For one from a file: the folder in which it runs, and then the file's own. */
  folders?: string[];
  file?: string;
  /** The name of its git revision, and what keeps it there. */
  revision?: string;
  checkout?: Revision;
  quantity?: Quantity;
}

export interface UserOptions extends Description {
  /** In the order of the command line. Without it, a key such as `python` gives the one routine. */
  given?: Spec[];
  name?: string | string[];
  save?: string;
  values?: string;
  quantity?: Quantity;
  shape?: Shape;
}

export const DEFAULT_TIMEOUT_SECONDS = 60;
export const ROUTINE_KEYS: string[] = [...LANGUAGES.map(({ flag }) => flag), "exec", "module", "values"];

const eitherOf = (flags: string[]): string =>
  listed(
    flags.map((flag) => `--${flag}`),
    "or",
  );

export const ROUTINE_FLAGS: string = eitherOf([...ROUTINE_KEYS, "routine"]);

export function languageOf({ key }: Spec): Language | undefined {
  return LANGUAGES.find(({ flag }) => flag === key);
}

/** The user's routines. A flag that serves none of them is refused. */
export function specsOf(options: UserOptions): Spec[] {
  const specs: Spec[] =
    options.given ?? ROUTINE_KEYS.flatMap((key) => (key in options ? { key, text: Reflect.get(options, key) } : []));
  const languages = specs.map(languageOf);
  const needsCall = (["source", "setup"] as const).find((flag) => options[flag] && !languages.some(Boolean));
  if (needsCall)
    throw new InputError(`--${needsCall} goes with ${eitherOf(LANGUAGES.map(({ flag }) => flag))}; add the call`);
  if (options.flags !== undefined && !languages.some((language) => language?.takesFlags)) {
    const compiled = LANGUAGES.flatMap(({ flag, takesFlags }) => (takesFlags ? flag : []));
    throw new InputError(`--flags are for a compiler; use them with ${eitherOf(compiled)}`);
  }
  const stray = (["convention", "name", "timeout", "unitPeak", "save"] as const).find(
    (flag) => options[flag] !== undefined,
  );
  if (stray && specs.length === 0)
    throw new InputError(`--${stray.replace("P", "-p")} describes your own routine; add ${ROUTINE_FLAGS}`);
  if (options.convention && languages.every(Boolean))
    throw new InputError(`--convention: the names in --${specs[0].key} settle that; leave it out`);
  const empty = specs.find(({ text }) => text.trim() === "");
  if (empty) throw new InputError(`--${empty.key} is empty; give a routine`);
  return specs;
}
