// What the tests of the audit call. They get it as one bundle, since Vitest's own loader slows the numerics threefold.

export { define as defineAudit } from "../cli/commands/audit.js";
export { faddeeva, voigt, voigtProfile } from "../index.js";
export { findingsOf } from "../jobs/audit/findings.js";
export { auditLead } from "../jobs/audit/lead.js";
export { runAudit } from "../jobs/audit/run.js";
export { runGate } from "../jobs/gate/gate.js";
export { gateResult } from "../jobs/gate/tables.js";
export { updateBaseline } from "../jobs/gate/update.js";
export { chosenRoutines, ownRoutines, yardstickOf } from "../routines/choice.js";
export { callsFor, pointsInCalls, scalesOf } from "../routines/convention.js";
export { distribute } from "../routines/external/load.js";
export { cleanUpNow } from "../support/clean-up.js";
export { judged } from "./trials/audits.js";
export { mutantsOf, SUBJECTS } from "./trials/mutants.js";
