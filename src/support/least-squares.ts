/** The residuals for each of several sets of parameters. They come in one call, since each may launch a program. */
export type Residuals = (sets: number[][]) => Promise<Float64Array[]> | Float64Array[];

export interface Fit {
  parameters: number[];
  residuals: Float64Array;
  converged: boolean;
  /** For each parameter, whether it moves the residuals in a way that the others cannot mimic. */
  determined: boolean[];
}

interface Linearized {
  parameters: number[];
  residuals: Float64Array;
  columns: Float64Array[];
  cost: number;
}

/** Wide enough to differentiate a routine in single precision. Parameters must be scaled to about 1. */
const DIFFERENCE = 2 ** -10;
const LONGEST_STEP = 1;

export function dot(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

/** Modified Gram–Schmidt. Entry [j][k] of the triangle is column k's share of direction j. */
function triangleOf(columns: Float64Array[]): number[][] {
  const rest = columns.map((column) => column.slice());
  return rest.map((direction, j) => {
    const length = Math.sqrt(dot(direction, direction));
    return rest.map((column, k) => {
      if (k <= j || length === 0) return k === j ? length : 0;
      const share = dot(direction, column) / length;
      for (let i = 0; i < column.length; i++) column[i] -= (share * direction[i]) / length;
      return share;
    });
  });
}

/** How far each parameter alone moves the residuals, once the others have made up for it. */
function sensitivities(columns: Float64Array[]): number[] {
  const last = columns.length - 1;
  return columns.map((column, j) => triangleOf([...columns.filter((_other, k) => k !== j), column])[last][last]);
}

/** The damped Gauss–Newton step in the free parameters. */
function stepFrom({ columns, residuals }: Linearized, isFree: boolean[], damping: number): number[] {
  const free = [...columns.keys()].filter((j) => isFree[j]);
  const padded = [...free.map((j) => columns[j]), residuals].map((column, k) => {
    const longer = new Float64Array(column.length + free.length);
    longer.set(column);
    if (k < free.length) longer[column.length + k] = Math.sqrt(damping * dot(column, column));
    return longer;
  });
  const triangle = triangleOf(padded);
  const step = columns.map(() => 0);
  for (let k = free.length - 1; k >= 0; k--) {
    const known = free.reduce((sum, j, i) => sum + (i > k ? triangle[k][i] * step[j] : 0), 0);
    step[free[k]] = -(triangle[k][free.length] + known) / triangle[k][k];
  }
  return step.map((change) => Math.max(-LONGEST_STEP, Math.min(LONGEST_STEP, change)));
}

async function linearize(residualsOf: Residuals, parameters: number[]): Promise<Linearized> {
  const moved = parameters.flatMap((value, j) => [1, -1].map((sign) => parameters.with(j, value + sign * DIFFERENCE)));
  const [residuals, ...others] = await residualsOf([parameters, ...moved]);
  const columns = parameters.map((_value, j) =>
    others[2 * j].map((above, i) => (above - others[2 * j + 1][i]) / (2 * DIFFERENCE)),
  );
  const hasValues = columns.every((column) => Number.isFinite(dot(column, column)));
  return { parameters, residuals, columns, cost: hasValues ? dot(residuals, residuals) : NaN };
}

/** Levenberg–Marquardt. A parameter whose sensitivity is under `floor` is held still, and reported. */
export async function leastSquares(
  residualsOf: Residuals,
  start: number[],
  floor: number,
  mostRounds: number,
): Promise<Fit> {
  let best = await linearize(residualsOf, start);
  let damping = 0;
  for (let round = 0; ; round++) {
    const determined = sensitivities(best.columns).map((size) => size >= floor);
    const last = stepFrom(best, determined, 0);
    const remaining = Math.max(...last.map(Math.abs));
    // Once rounding decides whether a step helps, a short Gauss–Newton step shows that this is the minimum.
    const converged = Number.isFinite(best.cost) && remaining < (damping >= 1 ? 1e-5 : 1e-10);
    if (converged || !Number.isFinite(best.cost) || damping > 1e8 || round === mostRounds) {
      const parameters = best.parameters.map((value, j) => (remaining < 1e-10 ? value + last[j] : value));
      return { parameters, residuals: best.residuals, converged, determined };
    }
    const step = stepFrom(best, determined, damping);
    const next = await linearize(
      residualsOf,
      best.parameters.map((value, j) => value + step[j]),
    );
    if (next.cost < best.cost) [best, damping] = [next, damping < 1e-6 ? 0 : damping / 10];
    else damping = Math.max(1e-4, damping * 100);
  }
}
