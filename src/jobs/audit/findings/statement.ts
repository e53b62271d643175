// What a finding says about a routine's values, as numbers. Nothing here guesses at its source.

import type { Range } from "../../../measure/lattice.js";
import type { Axis, Step } from "../../../measure/seams.js";
import type { Point } from "../../../measure/statistics.js";
import type { Complex } from "../../../numerics/faddeeva/faddeeva.js";
import type { Ratio } from "../../../numerics/faddeeva/shape.js";
import type { Method } from "../../../numerics/methods/method.js";
import type { ArgumentModel, WidthKind } from "../measure/convention/argument-model.js";
import type { EdgeFailure, Hang } from "../measure/outcome.js";

export type OtherPart = "real" | "imag" | "modulus" | "conjugate" | "exchanged" | "below the axis";
export type Divisor = "area" | "largest value" | "sum";
export type Limit = "Lorentzian" | "Gaussian" | "first order" | "second order";
export type ClampSubject = "x" | "x in half widths" | "y" | "value" | "share of the peak" | "Lorentzian share";
export type Border = "x" | "y" | "|x| + y";

export type Rounding =
  { kind: "decimals" | "digits"; count: number } | { kind: "single" } | { kind: "multiples"; step: number };

/** One figure of a Gaussian plus a Lorentzian. */
export type MixtureFigure =
  "width" | "gaussian width" | "lorentzian width" | "share" | "gaussian area" | "lorentzian area";

/** How a Gaussian plus a Lorentzian differs from Thompson's. */
export type MixtureDeparture =
  | { kind: "own widths" | "flipped share" | "share of height" }
  | { kind: "own width"; of: WidthKind; factor: number }
  | { kind: "factor"; figure: MixtureFigure; factor: number }
  | { kind: "value"; figure: MixtureFigure; y: number; value: number; expected: number };

export type GlobalStatement =
  | { kind: "argument model"; model: ArgumentModel }
  | { kind: "factor"; factor: Complex }
  | { kind: "fixed height" }
  | { kind: "normalized"; divisor: Divisor; hasTrueShape: boolean }
  | { kind: "other ratios"; lost: Ratio[]; flipped: Ratio[]; isVoigt: boolean }
  | { kind: "other part"; part: OtherPart; factor: Complex }
  | { kind: "one side"; goodSign: number };

export type LocalStatement =
  | { kind: "formula"; method: Method }
  | { kind: "mixture"; ys: Range; halfWidths: number; departures: MixtureDeparture[] }
  | { kind: "not finite" | "never finite" | "zero" | "lacks Gaussian" }
  | { kind: "background"; level: number }
  | { kind: "clamp"; subject: ClampSubject; isFloor: boolean; level: number }
  | { kind: "limit"; limit: Limit }
  | { kind: "power of y"; power: number }
  | { kind: "rounding"; rounding: Rounding; isOfK: boolean }
  | { kind: "scatter"; point: Point }
  | { kind: "growing scatter"; axis: Axis; from: Point; to: Point }
  | { kind: "tiny x"; point: Point; reach: number; largestDifference: Point }
  | { kind: "table"; point: Point; axis: Axis; step: number; isLinear: boolean; followsWidth: boolean }
  | { kind: "piece"; axis: Axis; from?: number; to?: number; worst: Point }
  | { kind: "seam"; step: Step }
  | { kind: "hole"; borders: { border: Border; values: number[] }[]; isWhole: boolean; example: Point };

/** These only name what a check has measured. */
export type CheckStatement =
  | { kind: "depends on batch" | "needs ascending x" | "raises on arrays" | "not finite at other widths" }
  | { kind: "width floor"; widths: WidthKind[]; level: number }
  | { kind: "edge"; failure: EdgeFailure }
  | { kind: "correction divides by zero"; width: WidthKind }
  | Hang;

export type Statement = GlobalStatement | LocalStatement | CheckStatement;
