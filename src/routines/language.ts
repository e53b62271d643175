import type { Shape } from "../numerics/faddeeva/shape.js";
import type { InputError } from "../support/input-error.js";
import type { Scales } from "./convention.js";

/** All that pvoigt knows of a language. Each has one file in `languages/`, and one driver in `drivers/`. */
export interface Language {
  /** Its flag without the dashes. That is also its key in a routine's file, and its back end in the output. */
  flag: string;
  help: string;
  /** What runs or compiles it, and the variable that names another. */
  program: Tool;
  /** The files of `--source` that fit it. */
  files: RegExp;
  /** Finds each name that a source defines, as the first group that matches. */
  definitions: RegExp;
  /** Where nothing is linked: finds the name in the error that a missing definition brings. */
  undefinedName?: RegExp;
  /** Where a source is read only when it is called: fits the error that a mistake in its syntax brings. */
  syntaxError?: RegExp;
  /** A flag that makes local variables keep their values between calls, as old code expects. */
  staticFlag?: string;
  takesFlags?: boolean;
  syntax: Syntax;
  /** Those of n, out, re and im that are our names in a call. */
  outputs: string[];
  /** The kinds of input that its driver can give a call, in the order in which they are tried. */
  inputKinds?: InputKind[];
  spelling(origin: CallOrigin): Spelling;
  /** Writes or compiles what the driver needs into `folder`. */
  build(origin: CallOrigin, expression: Expression, folder: string): Promise<Program> | Program;
}

export interface Tool {
  name: string;
  variable?: string;
}

/** What it takes to find the variables in a call. The patterns are sources of regular expressions. */
export interface Syntax {
  comment: string;
  string?: string;
  /** Code that looks like a string or a comment. */
  verbatim?: string;
  /** What follows the name of a keyword argument, if that is not `=`. */
  keywordMark?: string;
  ignoresCase?: boolean;
  /** Whether `x(i)` is an element of an array. */
  indexesWithParentheses?: boolean;
  /** Whether `2x` is a product. */
  juxtaposes?: boolean;
}

/** How the language spells what a correction writes into a call. */
export interface Spelling {
  complex(re: string, im: string): string;
  /** From a number as JavaScript writes it. */
  number?(digits: string): string;
  abs: string;
  conjugate?: string;
  real?: string;
  /** Whether a row can be scaled or shifted in one expression. */
  hasArrayArithmetic?: boolean;
  /** What writes into an output, if that is not `=`. */
  assignment?: string;
}

export interface InputKind {
  words: string;
  isSingle?: boolean;
  /** Whether a routine for single points may take an array in this way, and silently give something else. */
  mayMislead?: boolean;
  /** The driver's number for the like kind in which all rows of a request go in one call, with arrays of y. */
  packedAs?: number;
}

export const SINGLE_POINTS: InputKind = { words: "one point at a time", isSingle: true };
export const ON_ARRAYS: InputKind = { words: "on arrays" };

/** For a routine that must run as it was at a git revision. */
export interface Revision {
  /** For every program that is started for it. */
  variables: NodeJS.ProcessEnv;
  /** Throws if one of these files, or any that its programs have reported, is today's code. */
  refuseTodaysCode(files: string[]): void;
}

/** One call to a user's routine, with what it needs. */
export interface CallOrigin {
  kind: "call";
  language: Language;
  text: string;
  sources: string[];
  flags: string;
  /** Declarations and statements that run once before the call. */
  setup: string[];
  /** The folder in which it runs, and any other in which its imports and includes are sought. */
  folders: string[];
  /** The ratios behind gamma2 and the like, if the call uses any. */
  shape?: Shape;
  hasUnitPeak?: boolean;
  /** If the call does not build: go on with the only remedy, print a remedy, or seek none. */
  onFailure: "go on" | "advise" | "give up";
  timeoutSeconds: number;
  revision?: Revision;
}

/** A name that stands for one number in each call: `factor` times the fixed argument `place`, or a function of them all. */
export interface Scalar {
  name: string;
  place: number;
  factor: number;
  derive?(fixed: number[]): number;
}

/** What the names in a call settle. */
export interface Expression {
  /** Without comments. */
  text: string;
  /** Those of our names that it uses, in the order of their first use. */
  names: string[];
  /** The name of the argument that varies along a row. */
  along: "x" | "offset";
  scalars: Scalar[];
  scales?: Scales;
  /** Whether it is a value, a statement that sets `re` and `im`, or one that fills `out`, or arrays `re` and `im`. */
  form: "value" | "parts" | "row";
  /** The functions that it and its setup call. */
  called: string[];
}

/** How to start a driver. */
export interface Program {
  /** What was compiled; otherwise the language's own program runs. */
  path?: string;
  args: string[];
  variables?: NodeJS.ProcessEnv;
  cwd?: string;
  /** If they depend on the call, in place of the language's. */
  inputKinds?: InputKind[];
  /** The linker's refusal, if the program was linked without some of what it names. */
  unlinked?: InputError;
  /** Statements that may fill the routine's tables. */
  preparations?: string[];
}

export const SLASH_COMMENTS: string = String.raw`//.*|/\*[\s\S]*?\*/`;
/** Where a quote after a value transposes it. */
export const STRING_NOT_TRANSPOSE: string = String.raw`"(?:\\.|[^"\\\n])*"|(?<![\w)\]}.'])'[^'\n]*'`;
