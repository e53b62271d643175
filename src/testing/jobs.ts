// What the tests of the audit call. They get it as one bundle, since Vitest's own loader slows the numerics threefold.
export { runAudit } from "../audit/domain.js";
export { findingsOf } from "../audit/findings.js";
export { auditLead } from "../audit/lead.js";
export { define as defineAudit } from "../cli/commands/audit.js";
export { runGate } from "../gate/gate.js";
export { gateResult } from "../gate/tables.js";
export { updateBaseline } from "../gate/update.js";
export { faddeeva, voigt, voigtProfile } from "../index.js";
export { chosenRoutines, ownRoutines, yardstickOf } from "../routine/choice.js";
export { callsFor, pointsInCalls, scalesOf } from "../routine/convention.js";
export { distribute } from "../routine/external/load.js";
export { cleanUpNow } from "../support/clean-up.js";
export { judged } from "./trials/audits.js";
export { mutantsOf, SUBJECTS } from "./trials/mutants.js";
