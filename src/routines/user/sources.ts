// Which of the sources on a command line serve which of its calls.

import { existsSync, statSync } from "node:fs";
import { basename, dirname, parse } from "node:path";
import { InputError } from "../../support/input-error.js";
import { listed } from "../../support/numerals.js";
import { definedIn } from "../external/expression.js";
import { readSource } from "../external/workspace.js";
import type { Language } from "../language.js";
import { languageOf, type Spec } from "./spec.js";

/** What a call may wrap around the routine, and is not named for. */
const COMMON_FUNCTION =
  /^(c?(real|imag|abs|sqrt|exp|log|conjg?)f?|aimag|fabs|dble|sngl|float\d*|double|d?cmplx|complex|(as)?array|pow|max|min|where|for|if)$/i;

/** The function for which a call is named. */
export function calledBy(text: string): string | undefined {
  return [...text.matchAll(/(\w+!?)\.?\s*\(/g)].map(([, word]) => word).find((word) => !COMMON_FUNCTION.test(word));
}

function namesIn(language: Language, path: string): string[] {
  return existsSync(path) && statSync(path).isFile() ? definedIn(language, readSource(path)) : [];
}

/** Those of the sources that define a call's function. Where the call names a module, only those of that name. */
export function homesOf(language: Language, text: string, sources: string[]): string[] {
  const called = calledBy(text) ?? "";
  const name = language.syntax.ignoresCase ? called.toLowerCase() : called;
  const all = sources.filter((path) => language.files.test(path) && namesIn(language, path).includes(name));
  const named = all.filter((path) => text.includes(`${parse(path).name}.${called}`));
  return named.length > 0 ? named : all;
}

/** Calls to a function that several sources define take those sources in order. */
function ownSources(specs: Spec[], sources: string[]): (string | undefined)[] {
  const homes = specs.map((spec) => {
    const language = languageOf(spec);
    return language && !spec.file ? homesOf(language, spec.text, sources) : [];
  });
  return homes.map((own, i) => {
    const peers = [...homes.keys()].filter((k) => String(homes[k]) === String(own));
    if (own.length < 2) return own[0];
    if (peers.length === own.length) return own[peers.indexOf(i)];
    throw new InputError(
      `--source: ${listed(own)} each define ${calledBy(specs[i].text)}; give one call for each, in their order, or keep each routine in a file with --save`,
    );
  });
}

/** For each of several routines, the sources in its language, but for those that hold a rival of its own code. */
export function sharedSources(specs: Spec[], sources: string[]): string[][] {
  const owns = ownSources(specs, sources);
  const fits = (spec: Spec, path: string): boolean => languageOf(spec)?.files.test(path) ?? false;
  return specs.map((spec, i) => {
    const language = languageOf(spec);
    const own = owns[i];
    if (!language) return [];
    const isForeign = (path: string): boolean =>
      owns.some((other, k) => other === path && other !== own && (spec.file || specs[k].key !== spec.key));
    const fitting = sources.filter(
      (path) => !isForeign(path) && (fits(spec, path) || !specs.some((other) => fits(other, path))),
    );
    if (!own) return fitting;
    const mine = namesIn(language, own);
    const isRival = (path: string): boolean =>
      owns.includes(path)
        ? namesIn(language, path).some((name) => mine.includes(name))
        : fitting.some((twin) => twin !== path && basename(twin) === basename(path) && dirname(twin) === dirname(own));
    return [own, ...fitting.filter((path) => path !== own && !isRival(path))];
  });
}
