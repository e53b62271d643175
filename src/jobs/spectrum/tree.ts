// Away from its center a line is smooth, so its values at a few nodes give it on a whole stretch of the grid. Every
// line is positive, so if each is interpolated to a relative error, the sum is too. The grid is halved again and
// again, and a group of neighbouring lines takes the longest stretches that are clear of it.

import { SMALLEST_NORMAL } from "../../support/constants.js";
import { countBelow } from "../../support/spacing.js";
import { addSeries, NODES, nodeAt, type Series, seriesThrough } from "./chebyshev.js";
import type { Batch, Plan, Shapes } from "./shapes.js";

/** What a group's least smooth line allows, in cm⁻¹. */
interface Group {
  firstCenter: number;
  lastCenter: number;
  /** Beyond these, no line's Gaussian shows. */
  reachFrom: number;
  reachTo: number;
  /** The farthest that one does, in its own Doppler units; 0 if none does. */
  reach: number;
  halfWidth: number;
  unit: number;
}

const LEAF_POINTS = 24;
const GROUP_POINTS = 48;
/** A stretch is clear if the line's pole lies this many of its half lengths from its middle. */
const CLEARANCE = 3;
/** Above this y a line is a smoothed Lorentzian even at its center. */
const GAUSSIAN_Y = 5;
const [HAS_SUMS, HAS_SUMS_BELOW] = [1, 2];

/** The lines in groups whose centers, and the edges of whose cutoffs, lie within a few leaves. */
function* groupsOf({ count, center }: Shapes, points: Float64Array, cutoff: number): Generator<Uint32Array> {
  const keys = new Uint32Array(count);
  const starts = new Uint32Array(Math.floor((3 * points.length) / GROUP_POINTS) + 2);
  for (let i = 0; i < count; i++) {
    const edges =
      cutoff < Infinity ? countBelow(points, center[i] - cutoff) + countBelow(points, center[i] + cutoff) : 0;
    keys[i] = (countBelow(points, center[i]) + edges) / GROUP_POINTS;
    starts[keys[i] + 1]++;
  }
  for (let key = 1; key < starts.length; key++) starts[key] += starts[key - 1];
  const [order, next] = [new Uint32Array(count), starts.slice()];
  for (let i = 0; i < count; i++) order[next[keys[i]]++] = i;
  for (let key = 1; key < starts.length; key++) {
    if (starts[key] > starts[key - 1]) yield order.subarray(starts[key - 1], starts[key]);
  }
}

function boundsOf({ center, scale, y }: Shapes, lines: Uint32Array): Group {
  const group = {
    firstCenter: Infinity,
    lastCenter: -Infinity,
    reachFrom: Infinity,
    reachTo: -Infinity,
    reach: 0,
    halfWidth: Infinity,
    unit: Infinity,
  };
  for (let k = 0; k < lines.length; k++) {
    const i = lines[k];
    const unit = 1 / scale[i];
    // There the Gaussian has sunk under 1e-8 of the Lorentzian wing, or underflows.
    const reach = y[i] > GAUSSIAN_Y ? 0 : Math.sqrt(Math.min(750, 26 - Math.log(y[i])));
    group.firstCenter = Math.min(group.firstCenter, center[i]);
    group.lastCenter = Math.max(group.lastCenter, center[i]);
    group.reachFrom = Math.min(group.reachFrom, center[i] - reach * unit);
    group.reachTo = Math.max(group.reachTo, center[i] + reach * unit);
    group.reach = Math.max(group.reach, reach);
    group.halfWidth = Math.min(group.halfWidth, y[i] * unit);
    group.unit = Math.min(group.unit, unit);
  }
  return group;
}

function isClear(group: Group, low: number, high: number): boolean {
  const half = (high - low) / 2;
  if (group.reach > 0 && high >= group.reachFrom && low <= group.reachTo) {
    // A Gaussian falls by exp(−2x) for each unit, so the stretch must be the shorter the farther out it lies.
    const farthest = Math.min(group.reach, Math.max(high - group.firstCenter, group.lastCenter - low) / group.unit);
    return half * Math.max(2, farthest + 1) <= group.unit;
  }
  const distance = Math.max(0, group.reachFrom - (low + half), low + half - group.reachTo);
  return distance * distance + group.halfWidth * group.halfWidth >= (CLEARANCE * half) ** 2;
}

/** `points` are ascending. No batch has more than `capacity` places. */
export function treePlan(shapes: Shapes, points: Float64Array, cutoff: number, capacity: number): Plan {
  // Stretch 1 is the whole grid, and the halves of stretch s are 2s and 2s + 1. The points' sums follow the nodes'.
  const stretches = 2 ** (1 + Math.max(0, Math.ceil(Math.log2(points.length / LEAF_POINTS))));
  const marks = new Uint8Array(stretches);
  const firstPoint = stretches * NODES;
  const sums = new Float64Array(firstPoint + points.length);
  const places = new Float64Array(points.length + NODES);
  const targets = new Uint32Array(places.length);
  let used = 0;

  function collect(group: Group, stretch: number, from: number, to: number): void {
    const [low, high] = [points[from], points[to - 1]];
    if (high < group.firstCenter - cutoff || low > group.lastCenter + cutoff) return;
    const isUncut = low >= group.lastCenter - cutoff && high <= group.firstCenter + cutoff;
    if (to - from > NODES && isUncut && isClear(group, low, high)) {
      for (let j = 0; j < NODES; j++, used++) {
        places[used] = nodeAt(low, high, j);
        targets[used] = stretch * NODES + j;
      }
      marks[stretch] |= HAS_SUMS;
    } else if (to - from <= LEAF_POINTS) {
      for (let i = from; i < to; i++, used++) {
        places[used] = points[i];
        targets[used] = firstPoint + i;
      }
    } else {
      marks[stretch] |= HAS_SUMS_BELOW;
      collect(group, 2 * stretch, from, (from + to) >>> 1);
      collect(group, 2 * stretch + 1, (from + to) >>> 1, to);
    }
  }

  function* batches(): Generator<Batch> {
    for (const lines of groupsOf(shapes, points, cutoff)) {
      used = 0;
      collect(boundsOf(shapes, lines), 1, 0, points.length);
      for (let first = 0, count = used; first < count; first += capacity) {
        const own = targets.slice(first, Math.min(count, first + capacity));
        const take = (found: Float64Array): void => {
          for (let i = 0; i < own.length; i++) sums[own[i]] += found[i];
        };
        yield { places: places.slice(first, first + own.length), lines, take };
      }
    }
  }

  /** Hands what the longer stretches hold down to the shorter ones, and at last to the points. */
  function spread(stretch: number, from: number, to: number, inherited?: Series): void {
    const [low, high] = [points[from], points[to - 1]];
    let series = inherited;
    if (marks[stretch] & HAS_SUMS) {
      for (let j = 0; j < NODES; j++) places[j] = nodeAt(low, high, j);
      if (inherited) addSeries(inherited, places.subarray(0, NODES), sums.subarray(stretch * NODES));
      series = seriesThrough(low, high, sums, stretch * NODES);
    }
    if (marks[stretch] & HAS_SUMS_BELOW) {
      spread(2 * stretch, from, (from + to) >>> 1, series);
      spread(2 * stretch + 1, (from + to) >>> 1, to, series);
    } else if (series) addSeries(series, points.subarray(from, to), sums.subarray(firstPoint + from));
  }

  return {
    batches: batches(),
    finish() {
      spread(1, 0, points.length);
      const spectrum = sums.slice(firstPoint);
      // Among the last doubles above 0, rounding could leave a negative one.
      for (let i = 0; i < spectrum.length; i++) if (spectrum[i] < 0 && spectrum[i] > -SMALLEST_NORMAL) spectrum[i] = 0;
      return spectrum;
    },
  };
}
