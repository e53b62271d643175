import type { Quantity } from "../../../numerics/methods/quantity.js";
import type { CallOrigin } from "../../../routines/language.js";
import type { Routine } from "../../../routines/routine.js";
import type { Candidate, Finding } from "../findings/finding.js";
import type { Measurement } from "../measure/measure.js";
import type { Check } from "../measure/outcome.js";

export interface FixFlags {
  unitPeak?: true;
  quantity?: Quantity;
}

/** How to take a fault out. Any of the ways may be missing. */
export interface Fix {
  /** The user's call, corrected. */
  call?(origin: CallOrigin): string | undefined;
  /** The routine, with its arguments and results corrected around it. */
  around?(routine: Routine): Routine;
  /** What to add to the command. */
  flags?: FixFlags;
  /** Faults that the fix itself brings in, which must not be laid to the routine. */
  sideEffects?: Finding[];
}

export interface GlobalFault extends Candidate {
  fix?: Fix;
}

/** Seeks one kind of fault of the whole line. It sees both parts of a complex routine. */
export interface GlobalDetector {
  /** The checks whose outcomes it reads. */
  needs?: Check[];
  /** The detectors that would only say the same less well, once this one has a finding that cannot be fixed. */
  supersedes?: GlobalDetector[];
  detect(measurement: Measurement): GlobalFault | undefined | Promise<GlobalFault | undefined>;
}
