import { axisText, boxInWords, WHOLE_PLANE } from "../../../measure/box.js";
import type { Range } from "../../../measure/lattice.js";
import { ERROR_GRID } from "../../../numerics/methods/paper.js";
import { chosenAxes, gridOf } from "../../../routines/axes.js";
import { firstPart, partsOf, type Routine, titleOf } from "../../../routines/routine.js";
import { InputError } from "../../../support/input-error.js";
import { listed } from "../../../support/numerals.js";
import type { PlaneErrors } from "../baseline/entry.js";
import { damaged } from "../baseline/format.js";
import type { Area, Coverage, Engine, Recording } from "../engine.js";
import type { LimitCheck } from "../limit-check.js";
import { compareInputs, type InputLimits, isDemanded, limitCountOf, recordInputs } from "./input-limits.js";
import { inputSetsFor } from "./inputs.js";
import { type Sheet, SIDES, type Spot } from "./sheet.js";
import { compareWithSheets, coveredBy, recordSheets, sheetsOf } from "./sheets.js";

type Stored = PlaneErrors & { path: string };

/** The x that all the sheets cover. */
function sharedX(sheets: Sheet[], [least, greatest]: Range): Range {
  const signs = new Set(sheets.flatMap(({ side }) => SIDES[side]));
  if (!signs.has(1)) return [-greatest, 0 - least];
  return signs.has(-1) && least === 0 ? [-greatest, greatest] : [least, greatest];
}

async function areaOf(sheets: Sheet[], routine: Routine): Promise<Area> {
  const shared = (axis: "x" | "y"): Range => [
    Math.max(...sheets.map((sheet) => sheet[axis][0])),
    Math.min(...sheets.map((sheet) => sheet[axis][1])),
  ];
  const x = sharedX(sheets, shared("x"));
  const near: Range = [Math.max(x[0], -25), Math.min(x[1], 25)];
  const parts = [near, x].filter(([least, greatest]) => least <= greatest).map((range) => axisText(range));
  const axes = await chosenAxes({ x: parts.join(), y: axisText(shared("y")) }, { ...ERROR_GRID, yCount: 49 }, [
    routine,
  ]);
  return { axes, grid: gridOf(axes) };
}

async function record(backends: Routine[]): Promise<Recording> {
  const sheets: Sheet[] = [];
  const spots: Spot[] = [];
  for (const routine of backends) {
    const recorded = await recordSheets(routine);
    sheets.push(...recorded.sheets);
    spots.push(recorded.worst);
  }
  const inputs: InputLimits[] = [];
  // The built-in methods' own tests send them such inputs.
  for (const routine of backends[0].method ? [] : partsOf(backends[0])) {
    const own = sheets.filter(({ part }) => part === firstPart(routine.comparison.quantity));
    for (const set of inputSetsFor(routine)) inputs.push(await recordInputs(routine, set, own));
  }
  return {
    errors: { kind: "plane", sheets, inputs: inputs.length > 0 ? inputs : undefined },
    where: `for ${coveredBy(sheets)}`,
    worst: spots.reduce((worst, spot) => (spot.error > worst.error ? spot : worst)),
    hasNonFinite: sheets.some(({ cells }) => cells.some(({ lost }) => lost > 0)),
  };
}

/** A routine may have changed from K to a profile or back, so it has the sets that both have. */
async function compareAllInputs(whole: Routine, { inputs, path }: Stored, slack: number): Promise<LimitCheck[]> {
  const checks: LimitCheck[] = [];
  for (const routine of inputs ? partsOf(whole) : []) {
    for (const set of inputSetsFor(routine)) {
      const stored = inputs?.find(
        ({ name, part }) => name === set.name && part === firstPart(routine.comparison.quantity),
      );
      if (stored && stored.limits.length !== limitCountOf(set))
        throw damaged(path, `its limits for ${set.name} are not whole`);
      if (stored) checks.push(...(await compareInputs(routine, set, stored, slack)));
    }
  }
  return checks;
}

function inputCoverage(routine: Routine, inputs?: InputLimits[]): Pick<Coverage, "gaps" | "notes"> {
  if (routine.method) return { gaps: [], notes: [] };
  if (!inputs) {
    const more = "zero widths, round numbers, and rows that are long, unsorted or across the center";
    return { gaps: [], notes: [`Recorded again with --update, this baseline would also cover ${more}.`] };
  }
  const names = inputSetsFor(routine).map(({ name }) => name);
  const covered = names.filter((name) => inputs.some((stored) => stored.name === name && isDemanded(stored)));
  const others = names.filter((name) => !covered.includes(name));
  return {
    gaps:
      others.length > 0
        ? [`Not checked, since ${titleOf(routine)} gave no values for it when it was recorded: ${listed(others)}.`]
        : [],
    notes:
      covered.length > 0
        ? [`Also checked, where ${titleOf(routine)} could handle them at the time of recording: ${listed(covered)}.`]
        : [],
  };
}

/** For the whole plane, or as much of it as the routine ran on when it was recorded. */
export function planeEngine(stored?: Stored): Engine {
  const ownSheets = (routine: Routine): Sheet[] => sheetsOf(routine, stored?.sheets ?? []);
  return {
    area: (routine) => areaOf(ownSheets(routine), routine),
    record,
    async compare(routine, slack) {
      if (!stored) return [];
      if (routine.grid)
        throw new InputError(
          `--values: ${stored.path} needs points that a table does not hold; give the routine itself`,
        );
      const onSheets = await compareWithSheets(routine, stored.sheets, stored.path, slack);
      return [...onSheets, ...(await compareAllInputs(routine, stored, slack))];
    },
    async coverage(routine) {
      const sheets = ownSheets(routine);
      const isWhole = (sheet: Sheet): boolean => String([sheet.x, sheet.y]) === String([WHOLE_PLANE.x, WHOLE_PLANE.y]);
      const hasBothSigns = new Set(sheets.flatMap(({ side }) => SIDES[side])).size === 2;
      const crash = `${titleOf(routine)} crashed on the rest of ${boxInWords(WHOLE_PLANE)} when it was recorded, so that is not checked.`;
      const { gaps, notes } = inputCoverage(routine, stored?.inputs);
      return { where: coveredBy(sheets), gaps: hasBothSigns && sheets.every(isWhole) ? gaps : [crash, ...gaps], notes };
    },
  };
}
