import { InputError } from "../../../support/input-error.js";
import { counted, plain } from "../../../support/numerals.js";
import { type Line, LineCollector } from "../lines.js";
import { SPECIES, type Species } from "../species.js";

export interface LineListOptions {
  skipBadLines?: boolean;
  keep?: (species: Species) => boolean;
  /** The gas's own share of the mixture, by moles. */
  selfFraction?: number;
}

/** What a file may hold beside the line in air. NaN stands for a value that it lacks. */
export interface Extras {
  selfWidth: number;
  selfExponent: number;
  selfShift: number;
  airShiftSlope: number;
  selfShiftSlope: number;
}

/** HITRAN marks an unknown energy with −1; a true one can lie a little below 0. */
const UNKNOWN_ENERGY = { from: -1, to: -0.5 };
export const MOST_LINES = 5e7;

/** Takes the lines of every file, and counts what had to be assumed on the way. */
export class LineSink {
  readonly collector = new LineCollector();
  readonly selfFraction: number;
  dropped = 0;
  bad = 0;
  firstBad = "";
  lacksSelfWidth = 0;
  private readonly notes = new Map<(lines: string) => string, number>();

  constructor(private readonly options: LineListOptions) {
    this.selfFraction = options.selfFraction ?? 0;
  }

  readonly onBad = (message: string): void => {
    if (!this.options.skipBadLines) throw new InputError(`${message}; --skip-bad-lines goes on without it`);
    if (this.bad++ === 0) this.firstBad = message;
  };

  /** Counts a line toward a warning, which is worded once the count is known. */
  note(wording: (lines: string) => string): void {
    this.notes.set(wording, 1 + (this.notes.get(wording) ?? 0));
  }

  keeps(species: number): boolean {
    return this.options.keep?.(SPECIES[species]) ?? true;
  }

  add(line: Line, extras?: Extras): void {
    if (!this.keeps(line.species)) {
      this.dropped++;
      return;
    }
    if (this.collector.count === MOST_LINES)
      throw new InputError(`the lists are over the limit of ${plain(MOST_LINES)} lines; give fewer, or use --molecule`);
    if (line.lowerEnergy <= UNKNOWN_ENERGY.to) {
      const isUnknown = line.lowerEnergy >= UNKNOWN_ENERGY.from;
      this.note(isUnknown ? unknownEnergy : negativeEnergy);
      line.lowerEnergy = isUnknown ? 0 : -line.lowerEnergy;
    }
    if (extras) this.mix(line, extras);
    this.collector.add(line);
  }

  /** Where a file has no exponent or shift for the gas itself, it has the air's exponent and no shift, as in HAPI. */
  private mix(line: Line, extras: Extras): void {
    const [self, air] = [this.selfFraction, 1 - this.selfFraction];
    if (self > 0 && !extras.selfWidth) this.lacksSelfWidth++;
    line.selfWidth = self * (extras.selfWidth || line.airWidth);
    line.selfExponent = Number.isNaN(extras.selfExponent) ? line.widthExponent : extras.selfExponent;
    line.airWidth *= air;
    line.airShift = air * line.airShift + self * (extras.selfShift || 0);
    line.shiftSlope = air * (extras.airShiftSlope || 0) + self * (extras.selfShiftSlope || 0);
  }

  get warnings(): string[] {
    return [
      ...(this.bad > 0 ? [`skipped ${counted(this.bad, "bad line")}; the first: ${this.firstBad}`] : []),
      ...[...this.notes].map(([wording, count]) => wording(counted(count, "line"))),
      ...(this.lacksSelfWidth > 0
        ? [`the self width is missing or 0 for ${counted(this.lacksSelfWidth, "line")}; the air width stands in`]
        : []),
    ];
  }
}

function unknownEnergy(lines: string): string {
  return `the lower-state energy is unknown (-1) for ${lines}; 0 was used, so their intensities are right at 296 K only`;
}

function negativeEnergy(lines: string): string {
  return `the lower-state energy is below -1 for ${lines}; its absolute value was used, as AER's LNFL does`;
}
