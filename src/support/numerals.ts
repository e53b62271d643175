/** As in 6.09e-02, so that a column lines up. A dash stands for undefined. */
export function scientific(value: number | null, digits: number = 3): string {
  if (value === null) return "-";
  if (!Number.isFinite(value) || value === 0) return plain(value);
  return value
    .toExponential(digits - 1)
    .replace(/e([+-])(\d)$/, (_all, sign: string, digit: string) => `e${sign}0${digit}`);
}

/** At most this many digits, without padding. */
export function plain(value: number | null, digits: number = 6): string {
  if (value === null) return "-";
  if (!Number.isFinite(value)) return String(value).replace("Infinity", "inf");
  const rounded = digits < 17 ? Number(value.toPrecision(digits)) : value;
  const size = Math.abs(rounded);
  return size !== 0 && (size < 1e-3 || size >= 1e6) ? rounded.toExponential().replace("e+", "e") : String(rounded);
}

/** Every digit needed to read the same double back. */
export function exact(value: number | null): string {
  return plain(value, 17);
}

/** The end of a range, as in 3.2e-3, 0.047 and 1e4. */
export function limitText(value: number): string {
  const size = Math.abs(value);
  return size > 0 && (size < 0.01 || size >= 1e4) ? value.toExponential().replace("e+", "e") : String(value);
}

/** The nearest number of so many digits that lies at the value, or beyond it toward `side`. */
export function roundedToward(value: number, side: number, digits: number): number {
  const nearest = Number(value.toPrecision(digits));
  if ((nearest - value) * (side - value) >= 0 || nearest === value) return nearest;
  const step = 10 ** (Math.floor(Math.log10(Math.abs(value))) - digits + 1);
  return Number((nearest + Math.sign(side - value) * step).toPrecision(digits));
}

/** A measured figure: three digits, trailing zeros kept. */
export function measured(value: number): string {
  return value >= 99.95 ? value.toFixed(0) : value.toPrecision(3);
}

export function percent(fraction: number, digits: number = 3): string {
  return `${plain(100 * fraction, digits)} %`;
}

/** A relative error in the form that reads best in a sentence. */
export function errorInWords(error: number): string {
  return errorBeside(error);
}

/** With as many digits as tell the error from a limit. */
export function errorBeside(error: number, limit?: number): string {
  if (error === Infinity) return "infinite";
  const digits = [3, 4, 5, 6, 8].find((count) => Number(error.toPrecision(count)) !== limit) ?? 3;
  return error >= 1e-3 && error < 10 ? percent(error, digits) : plain(error, digits);
}

export function place(x: number | null, y: number, digits: number = 4): string {
  return `x = ${plain(x, digits)}, y = ${plain(y, digits)}`;
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

/** As in 1,343,695. `toLocaleString` would take longer to load its locale than most commands run. */
export function withCommas(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ",");
}

/** In full, so that a count just over a limit differs from it. */
export function pointsInWords(count: number): string {
  return `${count < 1e15 ? withCommas(count) : plain(count)} point${count === 1 ? "" : "s"}`;
}

export function listed(items: string[], conjunction: "and" | "or" = "and"): string {
  return items.length < 2 ? items.join("") : `${items.slice(0, -1).join(", ")} ${conjunction} ${items.at(-1)}`;
}

/** Those that a double holds exactly. */
export const POWERS_OF_TEN: number[] = Array.from({ length: 23 }, (_power, k) => Number(`1e${k}`));
