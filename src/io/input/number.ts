/** A double written out in full has fewer characters. */
const LONGEST = 1100;
const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
const FORTRAN = /^([+-]?(?:\d+(?:\.\d*)?|\.\d+))[dq]([+-]?\d+)$/i;
/** Fortran drops the letter to make room for a third digit. */
const BARE_EXPONENT = /^([+-]?(?:\d+\.\d*|\.\d+))([+-]\d{3})$/;
const HEXADECIMAL = /^([+-]?)0x([\da-f]+)(?:\.([\da-f]*))?p([+-]?\d+)$/i;
const INFINITE = /^[+-]?(?:inf|infinity|1\.#inf0*)$/i;
const NOT_A_NUMBER = /^[+-]?(?:[qs]?nan(?:\(\w*\))?|1\.#(?:ind|[qs]nan)0*)$/i;

/** A number as C, Python or Fortran prints it, or undefined. Unlike `Number`, it refuses "" and "0x10". */
export function parseNumber(raw: string): number | undefined {
  // The usual case first: after a digit, `Number` takes only decimals, unless a letter follows as in "0x10".
  const first = raw.charCodeAt(0);
  if (first >= 48 && first <= 57 && raw.charCodeAt(1) < 58 && raw.length <= LONGEST) {
    const value = Number(raw);
    if (!Number.isNaN(value)) return value;
  }
  const text = raw.trim();
  if (text.length > LONGEST) return undefined;
  if (DECIMAL.test(text)) return Number(text);
  if (text.includes("−")) return parseNumber(text.replaceAll("−", "-"));
  const fortran = FORTRAN.exec(text) ?? BARE_EXPONENT.exec(text);
  if (fortran) return Number(`${fortran[1]}e${fortran[2]}`);
  if (INFINITE.test(text)) return text.startsWith("-") ? -Infinity : Infinity;
  if (NOT_A_NUMBER.test(text)) return NaN;
  const hex = HEXADECIMAL.exec(text);
  if (!hex) return undefined;
  const [, sign, whole, fraction = "", exponent] = hex;
  const mantissa = Number.parseInt(whole + fraction, 16) / 16 ** fraction.length;
  return (sign === "-" ? -mantissa : mantissa) * 2 ** Number(exponent);
}
