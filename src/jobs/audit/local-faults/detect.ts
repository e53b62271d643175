// The third stage: findings for the worst errors, and for the worst point of each check that fails.

import { isSameRange, isWithin } from "../../../measure/box.js";
import { sortedUnion } from "../../../measure/lattice.js";
import type { Step } from "../../../measure/seams.js";
import { errorOf, type Point, type Sample } from "../../../measure/statistics.js";
import { extent } from "../../../support/spacing.js";
import {
  COVERS_NOTHING,
  coveredByNone,
  coversPoint,
  type Diagnosis,
  type Finding,
  isConventionError,
  kindOf,
} from "../findings/finding.js";
import type { Statement } from "../findings/statement.js";
import { verified } from "../findings/verify.js";
import { jumpsOf, worseSideOf } from "../measure/checks/continuity.js";
import {
  type CalledPoint,
  type Check,
  type EdgeFailure,
  type EdgesEvidence,
  failedChecks,
  isReordering,
  type Outcome,
  type Outcomes,
  type ScaleEvidence,
} from "../measure/outcome.js";
import { withFewDigits } from "../measure/points.js";
import type { Survey } from "../measure/survey.js";
import { DETECTORS, findingAt } from "./at-point.js";
import { type LocalDetector, siteAt } from "./detector.js";
import { formula, NEAR_CENTER } from "./formula.js";
import { seamCandidate } from "./seam.js";
import { widthFloor } from "./width-floor.js";

export interface LocalFindings {
  /** In the order in which they were found. */
  all: Finding[];
  /** The one that covers each failing check's worst point. That of `accuracy` is settled when the audit ends. */
  byCheck: Partial<Record<Check, Finding>>;
}

/** No more are shown. */
export const MOST_FINDINGS = 3;

/** The survey of a point beyond the domain reaches out to it. */
function reachingOut(survey: Survey, { x, y }: Point, edgeRows: Sample[]): Survey {
  const { box, options, yRanges } = survey;
  const reach = Math.max(2 * Math.abs(x), box.x[1]);
  const ys = extent([...box.y, ...(isWithin(box.y, y) ? [] : [y / 2, 2 * y])]);
  const isWider = !isSameRange(ys, box.y);
  return {
    ...survey,
    box: { x: options.x === undefined ? [-reach, reach] : box.x, y: ys, ys: isWider ? undefined : box.ys },
    ys: sortedUnion(survey.ys, [y]),
    yRanges: isWider ? [ys] : yRanges,
    samples: [...survey.samples, ...edgeRows],
  };
}

function coversJump(finding: Finding, step: Step): boolean {
  return finding.jump === step || coversPoint(finding, worseSideOf(step));
}

class Detection {
  readonly findings: Finding[];
  /** A point at which nothing was found is not tried again for another check. */
  private readonly triedInVain: Point[] = [];

  constructor(
    private readonly survey: Survey,
    private readonly outcomes: Outcomes,
    known: Finding[],
  ) {
    this.findings = [...known];
  }

  private add(finding: Finding | undefined): Finding | undefined {
    if (finding) this.findings.push(finding);
    return finding;
  }

  /** For what a check has measured itself. */
  private state(statement: Statement, diagnosis?: Diagnosis): Finding | undefined {
    return this.add({ statement, diagnosis, covers: COVERS_NOTHING });
  }

  private covering(point: CalledPoint): Finding | undefined {
    return this.findings.find((finding) => coversPoint(finding, point));
  }

  private async detectAt(point: Point, groups: LocalDetector[][]): Promise<Finding | undefined> {
    const { survey, outcomes, findings, triedInVain } = this;
    if (!(errorOf(point) > survey.tolerance) || triedInVain.some(({ x, y }) => x === point.x && y === point.y))
      return undefined;
    const site = siteAt(await withFewDigits(survey, point), survey, outcomes, findings);
    const finding = await findingAt(site, groups, point);
    if (!finding) triedInVain.push(point);
    return this.add(finding);
  }

  /** A formula that cancels near x = 0 has its worst error there, and can be known only away from there. */
  async seekFormulaBesideCenter(): Promise<void> {
    const { survey, outcomes, findings } = this;
    if (!(Math.abs(survey.record.worst()?.x ?? NaN) < NEAR_CENTER)) return;
    const point = survey.record.worstAmong(
      ({ x }) =>
        (i) =>
          Math.abs(x[i]) > 10 * NEAR_CENTER,
    );
    if (point && !this.covering(point))
      this.add(await findingAt(siteAt(point, survey, outcomes, findings), [[formula]]));
  }

  /** Goes from one worst uncovered error to the next, until one has no finding, or only one of a known kind. */
  async followErrors(): Promise<void> {
    const kinds = new Set<string>();
    while (kinds.size < MOST_FINDINGS) {
      const worst = this.survey.record.worstAmong(coveredByNone(this.findings));
      const finding = worst && (await this.detectAt(worst, DETECTORS.inside));
      if (!finding || kinds.has(kindOf(finding))) return;
      kinds.add(kindOf(finding));
    }
  }

  async forJump(step: Step): Promise<Finding | undefined> {
    const known = (): Finding | undefined => this.findings.find((finding) => coversJump(finding, step));
    const worse = worseSideOf(step);
    if (!known()) await this.detectAt(worse, DETECTORS.atJump);
    if (known()) return known();
    const seam = await verified(this.survey, worse, seamCandidate(this.survey, step));
    return this.add(seam && { ...seam, jump: step });
  }

  private async forEdge(failure: EdgeFailure, { rows }: EdgesEvidence): Promise<Finding | undefined> {
    if ("crash" in failure || failure.edge.kind === "ratio") return this.state({ kind: "edge", failure });
    const { point } = failure;
    const known = this.covering(point);
    if (known || point.isLorentzian) return known ?? this.state({ kind: "edge", failure });
    const site = siteAt(point, reachingOut(this.survey, point, rows), this.outcomes, this.findings);
    const finding = await findingAt(site, DETECTORS.atEdge);
    // Its place ends where the points that were tried do, so all its bounds are stated.
    return this.add(finding && { ...finding, domain: undefined });
  }

  /** The first failure is the check's own; the others may have findings of their own. */
  private async forEdges(evidence: EdgesEvidence): Promise<Finding | undefined> {
    const findings: (Finding | undefined)[] = [];
    for (const failure of evidence.failures.slice(0, MOST_FINDINGS))
      findings.push(await this.forEdge(failure, evidence));
    return findings[0];
  }

  private async forScale({ rows, point }: ScaleEvidence): Promise<Finding | undefined> {
    const candidate = widthFloor(this.survey, rows);
    const floor = candidate && (await verified(this.survey, point, candidate));
    if (floor || Number.isFinite(point.value)) return this.add(floor);
    return this.state({ kind: "not finite at other widths" }, "overflow");
  }

  async forOutcome({ evidence, worst, samplePoint }: Outcome): Promise<Finding | undefined> {
    switch (evidence.kind) {
      case "hang":
        return this.state(evidence);
      case "array crash":
        return this.state({ kind: "raises on arrays" }, "order");
      case "batch change":
      case "batch crash":
        return this.state(
          { kind: isReordering(evidence.arrangement) ? "needs ascending x" : "depends on batch" },
          "order",
        );
      case "convention error":
        return this.findings.find(isConventionError);
      case "scale change":
        return this.forScale(evidence);
      case "edges":
        return this.forEdges(evidence);
      case "accuracy":
        return undefined;
    }
    if (evidence.kind === "continuity" && evidence.jump) return this.forJump(evidence.jump);
    const point = worst ?? samplePoint;
    return point && (this.covering(point) ?? this.detectAt(point, DETECTORS.inside));
  }

  /** What a finding leaves uncovered may hold a jump of its own. */
  async followJumps(): Promise<void> {
    if (this.findings.some(({ jump }) => jump)) return;
    const isAccountedFor = (step: Step): boolean =>
      this.findings.some((finding) => coversJump(finding, step) || finding.diagnosis === "formula");
    const other = jumpsOf(this.survey).find((step) => !isAccountedFor(step));
    if (other && other !== jumpsOf(this.survey)[0]) await this.forJump(other);
  }
}

/** `known` are the findings that the stage before has left. */
export async function detectLocalFaults(survey: Survey, outcomes: Outcomes, known: Finding[]): Promise<LocalFindings> {
  const detection = new Detection(survey, outcomes, known);
  await detection.seekFormulaBesideCenter();
  await detection.followErrors();
  const byCheck: LocalFindings["byCheck"] = {};
  for (const check of failedChecks([outcomes])) {
    const outcome = outcomes[check];
    byCheck[check] = outcome && (await detection.forOutcome(outcome));
  }
  await detection.followJumps();
  return { all: detection.findings, byCheck };
}
