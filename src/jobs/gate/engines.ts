import type { Routine } from "../../routines/routine.js";
import { InputError } from "../../support/input-error.js";
import type { Errors } from "./baseline/entry.js";
import type { Engine } from "./engine.js";
import { gridEngine } from "./grid/engine.js";
import { listedEngine } from "./listed/engine.js";
import { planeEngine } from "./plane/engine.js";
import type { GateOptions } from "./subjects.js";

/** For checking against what a baseline holds. */
export function storedEngine(stored: Errors, path: string, options: GateOptions): Engine {
  if (stored.kind === "listed") return listedEngine(options, { ...stored, path });
  if (options.at !== undefined)
    throw new InputError(
      `--at: ${path} was not recorded at a file's points; leave --at out, or record it with --update`,
    );
  return stored.kind === "plane" ? planeEngine({ ...stored, path }) : gridEngine(options, { ...stored, path });
}

/** For `--max-error` without a baseline. */
export function engineFromFlags(options: GateOptions): Engine {
  return options.at === undefined ? gridEngine(options) : listedEngine(options);
}

/** For recording. Where the flags are silent it follows the earlier entry; with none, a user's routine gets the plane. */
export function recordingEngine(routine: Routine, options: GateOptions, earlier?: Errors): Engine {
  if (options.at !== undefined) return listedEngine(options);
  const hasGrid = options.x !== undefined || options.y !== undefined || routine.grid !== undefined;
  if (!hasGrid && earlier?.kind === "listed")
    throw new InputError(`${options.baseline} was recorded at the points of a file; give that file with --at`);
  const axes = earlier?.kind === "grid" ? earlier.grid : null;
  const isOnPlane = !hasGrid && !axes && (earlier?.kind === "plane" || !routine.method);
  if (isOnPlane) return planeEngine();
  return gridEngine(routine.grid ? options : { ...options, x: options.x ?? axes?.x, y: options.y ?? axes?.y });
}
