import type { Language } from "../language.js";
import { c } from "./c.js";
import { fortran } from "./fortran.js";
import { javascript } from "./javascript.js";
import { julia } from "./julia.js";
import { octave } from "./octave.js";
import { python } from "./python.js";

/** Flags, help, routines' files, corrected calls and the tests all read this list. */
export const LANGUAGES: Language[] = [python, c, fortran, octave, javascript, julia];
