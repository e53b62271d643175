// A pseudo-Voigt with other widths or weights than Thompson's. Which of its errors that covers is for local-faults/.

import { readExpression, replaceVariables } from "../../../routines/external/expression.js";
import { matchingFormula } from "../local-faults/formula.js";
import { mixtureCandidate } from "../local-faults/mixture.js";
import { conventionError } from "./convention.js";
import type { Fix, GlobalDetector } from "./detector.js";
import { wrongFactor } from "./factor.js";

/** An argument model that fits this well says more than a mixture does. */
const GOOD_FIT = 1e-4;

const FLIPPING_ETA: Fix = {
  call: (origin) =>
    readExpression(origin).names.includes("eta")
      ? replaceVariables(origin, (name) => (name === "eta" ? "(1 - eta)" : undefined))
      : undefined,
};

export const otherMixture: GlobalDetector = {
  needs: ["convention"],
  // The two parts of a mixture account for its widths and its height.
  supersedes: [conventionError, wrongFactor],
  async detect({ surveys: [survey], outcomes: [{ convention }] }) {
    if (convention?.evidence.kind === "convention error" && convention.evidence.misfit < GOOD_FIT) return undefined;
    const candidate = await mixtureCandidate(survey);
    if (!candidate || matchingFormula(survey)) return undefined;
    const { statement, diagnosis, retest } = candidate;
    const isFlipped = statement.departures.some(({ kind }) => kind === "flipped share");
    return { statement, diagnosis, retest, fix: isFlipped ? FLIPPING_ETA : undefined };
  },
};
