// An audit of a slow routine takes minutes, so it says now and then what it is doing, also where no bar can be drawn.

import type { Routine } from "../../routines/routine.js";
import { note, startProgress } from "../../support/progress.js";

const STAGES = 5;
const SECONDS_BETWEEN_NOTES = 10;

export async function withStages<Result>(
  { origin }: Routine,
  job: (startStage: (doing: string) => void) => Promise<Result>,
): Promise<Result> {
  const progress = startProgress("audit", STAGES);
  const started = Date.now();
  let stage = { number: 1, doing: "running the checks" };
  const timer = setInterval(() => {
    const seconds = Math.round((Date.now() - started) / 1000);
    note(`${seconds} s into the audit, at step ${stage.number} of ${STAGES}: ${stage.doing}`);
    if (origin.kind === "exec")
      note("--exec: an audit launches the command up to 40 times if it passes, and more often if it does not");
  }, 1000 * SECONDS_BETWEEN_NOTES);
  try {
    return await job((doing) => {
      stage = { number: stage.number + 1, doing };
      progress(1);
    });
  } finally {
    clearInterval(timer);
  }
}
