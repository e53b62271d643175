import type { Range } from "../accuracy/lattice.js";
import { rowsOf, sample } from "../accuracy/sample.js";
import { fullRowsOf, searchPart } from "../accuracy/search.js";
import type { Sample } from "../accuracy/tally.js";
import { Tally } from "../accuracy/tally.js";
import type { Routine } from "../routine/routine.js";
import { firstPart, partsOf } from "../routine/routine.js";
import { thinned } from "../support/spacing.js";
import type { AuditDomain, Context } from "./context.js";

export interface AuditSettings extends AuditDomain {
  tolerance: number;
  /** The factors of the check `scale`. */
  scales: Range;
}

/** The routine, with every row sorted on its way in. Only `batch` asks whether it needs that. */
function onAscendingX(routine: Routine): Routine {
  const fill: Routine["fill"] = async (rows) => {
    const orders = rows.map(({ x }) => {
      for (let i = 1; i < x.length; i++)
        if (x[i] < x[i - 1]) return Uint32Array.from(x.keys()).sort((a, b) => x[a] - x[b]);
      return undefined;
    });
    await routine.fill(rows.map((row, k) => (orders[k] ? { ...row, x: row.x.toSorted() } : row)));
    for (const [k, { out, imag }] of rows.entries()) {
      const order = orders[k];
      if (!order) continue;
      for (const values of imag ? [out, imag.out] : [out]) {
        for (const [i, value] of values.slice().entries()) values[order[i]] = value;
      }
    }
  };
  return routine.grid || routine.method ? routine : { ...routine, fill };
}

/** Searches the domain, for each part of a routine. A quick look takes only the full rows. */
export async function survey(whole: Routine, settings: AuditSettings, isQuick: boolean = false): Promise<Context[]> {
  const contexts: Context[] = [];
  for (const unsorted of partsOf(whole)) {
    const routine = onAscendingX(unsorted);
    const common = { ...settings, whole, unsorted, routine, part: firstPart(routine.yardstick.quantity) };
    if (routine.grid || isQuick) {
      const samples = await sample(
        routine,
        routine.grid ? rowsOf(routine.grid) : thinned(fullRowsOf(settings, routine), 13),
      );
      const tally = new Tally(true);
      for (const row of samples) tally.add(row);
      contexts.push({ ...common, samples, fullRows: samples.toSorted((a, b) => a.y - b.y), seams: [], tally });
      continue;
    }
    const [samples, fullRows]: Sample[][] = [[], []];
    const found = await searchPart(routine, settings, settings.tolerance, (row, isFullRow) => {
      samples.push(row);
      if (isFullRow) fullRows.push(row);
    });
    contexts.push({ ...common, ...found, samples, fullRows });
  }
  return contexts;
}
