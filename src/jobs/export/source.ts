import { readFileSync } from "node:fs";
import { extname } from "node:path";
import * as referenceTables from "../../numerics/faddeeva/coefficients.js";
import { LORENTZIAN_RATIO } from "../../numerics/faddeeva/profile.js";
import {
  GAUSSIAN_END,
  GAUSSIAN_Y,
  LORENTZ_START,
  MACLAURIN_END,
  MACLAURIN_SERIES,
  SERIES_START,
} from "../../numerics/faddeeva/upper-half.js";
import * as fastTables from "../../numerics/methods/coefficients/fast.js";
import * as weidemanTables from "../../numerics/methods/coefficients/weideman24.js";
import * as zpfTables from "../../numerics/methods/coefficients/zpf16h.js";
import { FOUR_POINT_START, fast, LONG_CORE, TWO_POINT_START } from "../../numerics/methods/fast.js";
import { SEAM } from "../../numerics/methods/hum1wei24.js";
import { KIELKOPF_TABLES } from "../../numerics/methods/kielkopf.js";
import { MATVEEV_TABLES } from "../../numerics/methods/matveev.js";
import { INVERSE_SQRT_PI, REFERENCE_ERROR } from "../../support/constants.js";
import { plain } from "../../support/numerals.js";
import { packagePath, packageVersion } from "../../support/package-files.js";

const factorial = (k: number): number => (k > 1 ? k * factorial(k - 1) : 1);

/** What a template may name as @NAME@, or as @COUNT_NAME@ for a table's length. */
const TABLES: Record<string, number | number[]> = {
  ...referenceTables,
  ...fastTables,
  ...weidemanTables,
  ...zpfTables,
  ...KIELKOPF_TABLES,
  ...MATVEEV_TABLES,
  FOUR_POINT_START,
  TWO_POINT_START,
  LONG_CORE_Y: LONG_CORE.y,
  LONG_CORE_MARGIN: LONG_CORE.margin,
  LONG_CORE_END: LONG_CORE.end,
  HUMLICEK_SEAM: SEAM,
  SERIES_START,
  MACLAURIN_END,
  MACLAURIN_SERIES,
  GAUSSIAN_Y,
  GAUSSIAN_END,
  LORENTZ_START,
  LORENTZIAN_RATIO,
  INVERSE_SQRT_PI,
  EXP_SERIES: Array.from({ length: 14 }, (_term, k) => 1 / factorial(k)),
};
const COMMENTS: Record<string, string> = { ".h": " *", ".f90": "!", ".py": "#", ".jl": "#", ".m": "%" };
const NUMBERS_A_LINE = 4;

function literal(value: number, isFortran: boolean): string {
  const text = (Math.abs(value) >= 1e15 ? value.toExponential() : String(value)).replace("e+", "e");
  return (/[.e]/.test(text) ? text : `${text}.0`) + (isFortran ? "_dp" : "");
}

/** With the text of each other template that it names as @INCLUDE name@. */
function readTemplate(name: string): string {
  const text = readFileSync(packagePath(`src/jobs/export/templates/${name}.in`), "utf8").replaceAll("\r\n", "\n");
  return text.replace(/@INCLUDE (\S+)@/g, (_all, included: string) => readTemplate(included).trimEnd());
}

/** A template, filled from the tables that the TypeScript runs on. */
export function exportedSource(name: string): string {
  const isFortran = name.endsWith(".f90");
  const comment = COMMENTS[extname(name)];
  const lineEnd = isFortran ? " &" : name.endsWith(".m") ? " ..." : "";
  const texts: Record<string, string> = {
    VERSION: packageVersion(),
    FAST_ERROR: plain(fast.domain?.error ?? NaN),
    REFERENCE_ERROR: plain(REFERENCE_ERROR),
    LICENCE: readFileSync(packagePath("LICENSE"), "utf8")
      .trim()
      .split(/\r?\n/)
      .map((line) => `${comment} ${line}`.trimEnd())
      .join("\n")
      .slice(comment.length + 1),
  };
  const template = readTemplate(name);
  return template.replace(/@(COUNT_)?([A-Z_]+)@/g, (_all, isCount: string | undefined, key: string, at: number) => {
    const value = Object.hasOwn(texts, key) ? texts[key] : TABLES[key];
    if (value === undefined) throw new Error(`the template ${name}.in names the unknown table ${key}`);
    if (typeof value !== "object") return typeof value === "string" ? value : literal(value, isFortran);
    if (isCount) return String(value.length);
    const indent = template.slice(template.lastIndexOf("\n", at) + 1, at).replace(/\S.*/, "");
    const lines = Array.from({ length: Math.ceil(value.length / NUMBERS_A_LINE) }, (_line, i) =>
      value
        .slice(i * NUMBERS_A_LINE, (i + 1) * NUMBERS_A_LINE)
        .map((entry) => literal(entry, isFortran))
        .join(", "),
    );
    return lines.join(`,${lineEnd}\n${indent}`);
  });
}
