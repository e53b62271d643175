// One cell a line, so that a diff shows which errors moved.

import { shapeText } from "../../../numerics/faddeeva/shape.js";
import type { Cell } from "../grid/cells.js";
import type { Baseline, Entry, GridErrors } from "./entry.js";
import { FORMAT } from "./format.js";

const inOneLine = (value: unknown): string =>
  JSON.stringify(value, (_key, item) => (item === Infinity ? "Infinity" : item));

/** The keys whose lists get a line for each item. */
const LONG_LISTS = ["entries", "sheets", "cells", "probes", "inputs", "routines"];

function listInLines(items: unknown[], indent: string): string {
  const lines = items.map((item) =>
    typeof item === "object" && item ? objectInLines(item, `${indent}  `) : inOneLine(item),
  );
  return `[\n${indent}  ${lines.join(`,\n${indent}  `)}\n${indent}]`;
}

function members(object: object, indent: string): { short: string[]; long: string[] } {
  const defined = Object.entries(object).filter(([, value]) => value !== undefined);
  const isLong = ([key]: [string, unknown]): boolean => LONG_LISTS.includes(key);
  return {
    short: defined.filter((member) => !isLong(member)).map(([key, value]) => `"${key}":${inOneLine(value)}`),
    long: defined.filter(isLong).map(([key, items]) => `"${key}": ${listInLines(items, indent)}`),
  };
}

function objectInLines(object: object, indent: string): string {
  const { short, long } = members(object, indent);
  return `{${[short.join(), ...long].join(`,\n${indent}`)}}`;
}

/** Eight digits are well inside the gate's slack, and keep noise in the last bits out of diffs. */
function storedCell({ y, region, points, max, mean, non_finite, stray, x_digest, noise }: Cell): Cell {
  const rounded = (error: number): number => Number(error.toPrecision(8));
  return { y, region, points, max: rounded(max), mean: rounded(mean), non_finite, stray, x_digest, noise };
}

function comparisonKeys({ quantity, measure }: Entry): object {
  return quantity === "real" && measure === "relative" ? {} : { quantity, measure };
}

function isOnGrid(entry: Entry): entry is Entry & { errors: GridErrors } {
  return entry.errors.kind === "grid";
}

function contentOf({ entries, shape: given }: Baseline): object {
  const shape = shapeText(given) ? given : undefined;
  const onGrid = entries.filter(isOnGrid);
  const settings = new Set(onGrid.map((entry) => inOneLine([comparisonKeys(entry), entry.errors.grid])));
  if (onGrid.length === entries.length && settings.size === 1) {
    const routines = entries.flatMap(({ name, fingerprint }) => (fingerprint ? { method: name, ...fingerprint } : []));
    return {
      version: shape ? 2 : 1,
      grid: onGrid[0].errors.grid,
      ...comparisonKeys(onGrid[0]),
      shape,
      routines: routines.length > 0 ? routines : undefined,
      cells: onGrid.flatMap(({ name, errors }) => errors.cells.map((cell) => ({ method: name, ...storedCell(cell) }))),
    };
  }
  const stored = entries.map((entry) => ({
    method: entry.name,
    ...comparisonKeys(entry),
    routine: entry.fingerprint,
    ...entry.errors,
    ...(isOnGrid(entry) && { cells: entry.errors.cells.map(storedCell) }),
  }));
  return { version: 4, shape, entries: stored };
}

export function formatBaseline(baseline: Baseline): string {
  const { short, long } = members({ format: FORMAT.name, ...contentOf(baseline) }, "  ");
  return `{\n  ${[...short.map((member) => member.replace(":", ": ")), ...long].join(",\n  ")}\n}\n`;
}
