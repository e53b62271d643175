export interface Stroke {
  colour: string;
  /** An SVG dash pattern. */
  dash?: string;
}

export const FONT = "DejaVu Sans, Verdana, sans-serif";
export const FONT_SIZE = 12;
export const INK = "#222222";

/** From the colour-blind-safe sets of Okabe & Ito and of Tol. Dashes tell apart what colour alone might not. */
const STROKES: Record<string, Stroke> = {
  reference: { colour: "#000000" },
  fast: { colour: "#117733", dash: "9 3" },
  whiting: { colour: "#0072B2" },
  "whiting-plain": { colour: "#0072B2", dash: "6 3" },
  "whiting-printed": { colour: "#0072B2", dash: "1.5 2.5" },
  matveev: { colour: "#D55E00" },
  "matveev-plain": { colour: "#997700", dash: "6 3" },
  "matveev-printed": { colour: "#994455", dash: "1.5 2.5" },
  "matveev-unscaled": { colour: "#6699CC", dash: "7 2 1.5 2" },
  "matveev-titov": { colour: "#004488", dash: "11 3" },
  kielkopf: { colour: "#009E73" },
  "kielkopf-plain": { colour: "#009E73", dash: "6 3" },
  "kielkopf-printed": { colour: "#009E73", dash: "1.5 2.5" },
  thompson: { colour: "#6A3D9A" },
  liu: { colour: "#E69F00" },
  hum1wei24: { colour: "#56B4E9" },
  weideman24: { colour: "#332288" },
  zpf16h: { colour: "#882255" },
  ida: { colour: "#999933", dash: "4 2" },
  mclean: { colour: "#AA4499", dash: "4 2" },
  "humlicek-w4": { colour: "#44AA99", dash: "7 2 1.5 2" },
  cpf12: { colour: "#661100", dash: "4 2" },
  hui: { colour: "#CC6677", dash: "7 2 1.5 2" },
  "tepper-garcia": { colour: "#777777", dash: "4 2" },
};

/** For users' routines and any method that has no entry above, in the order in which they are first drawn. */
const OTHERS = ["#EE3377", "#0044EE", "#FF8800", "#00A0A0", "#884400"];
const others: string[] = [];

export function strokeOf(method: string): Stroke {
  if (Object.hasOwn(STROKES, method)) return STROKES[method];
  if (!others.includes(method)) others.push(method);
  const place = others.indexOf(method);
  return { colour: OTHERS[place % OTHERS.length], dash: [undefined, "8 3", "6 2 2 2"][place % 3] };
}

const VIRIDIS = ["440154", "472d7b", "3b528b", "2c728e", "21918c", "28ae80", "5ec962", "addc30", "fde725"];

/** A colour that grows lighter from 0 to 1. */
export function sequentialColour(share: number): string {
  const place = share * (VIRIDIS.length - 1);
  const [from, to] = [VIRIDIS[Math.floor(place)], VIRIDIS[Math.ceil(place)]];
  const channel = (at: number): string => {
    const [a, b] = [from, to].map((hex) => Number.parseInt(hex.slice(at, at + 2), 16));
    return Math.round(a + (place % 1) * (b - a))
      .toString(16)
      .padStart(2, "0");
  };
  return `#${channel(0)}${channel(2)}${channel(4)}`;
}

export function powerOfTen(exponent: number): string {
  if (exponent === 0) return "1";
  return `10${[...String(exponent)].map((mark) => (mark === "-" ? "⁻" : "⁰¹²³⁴⁵⁶⁷⁸⁹"[Number(mark)])).join("")}`;
}

/** A number for a title, with a real power of ten where it needs one. */
export function typeset(value: number, digits: number = 3): string {
  if (!Number.isFinite(value)) return "∞";
  const size = Math.abs(value);
  if (size === 0 || (size >= 1e-3 && size < 1e5)) return String(Number(value.toPrecision(digits)));
  const [mantissa, exponent] = value
    .toExponential(digits - 1)
    .split("e")
    .map(Number);
  return `${mantissa === 1 ? "" : `${mantissa}×`}${powerOfTen(exponent)}`;
}

/** Generous for the fonts above, since there is no layout engine to ask. */
export function textWidth(text: string, size: number = FONT_SIZE): number {
  const widthOf = (mark: string): number => {
    if (/[ .,:;'()|ijlftr-]/.test(mark)) return 0.4;
    return /[mwMW@%]|[\u2e80-\u{10ffff}]/u.test(mark) ? 1.02 : /[A-Z&<>=+#]/.test(mark) ? 0.8 : 0.64;
  };
  return size * [...text].reduce((sum, mark) => sum + widthOf(mark), 0);
}

export function shortened(text: string, width: number, size: number = FONT_SIZE): string {
  if (textWidth(text, size) <= width) return text;
  const marks = [...text].slice(0, 200);
  while (textWidth(`${marks.join("")}…`, size) > width) marks.pop();
  return `${marks.join("")}…`;
}
