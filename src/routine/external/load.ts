import { argumentColumns, K_PER_PROFILE } from "../convention.js";
import type { Caller, Origin, Routine } from "../routine.js";
import { runCommand } from "./command.js";
import { importFunction, moduleCaller } from "./module.js";

export type ExternalOrigin = Exclude<Origin, { kind: "method" }>;

/** A user's routine, as something that gives K(x, y) like any registry entry. */
export async function loadRoutine(name: string, origin: ExternalOrigin): Promise<Routine> {
  if (origin.kind === "values") {
    const { tabulatedRoutine } = await import("./values.js");
    return tabulatedRoutine(name, origin.path, origin.convention);
  }
  const call: Caller =
    origin.kind === "module"
      ? moduleCaller(await importFunction(origin.specifier))
      : async (columns) => (await runCommand(origin, columns)).values;
  const scale = origin.convention === "k" ? 1 : K_PER_PROFILE;
  return {
    name,
    origin,
    call,
    async fill(rows) {
      if (rows.length === 0) return;
      const values = await call(argumentColumns(rows, origin.convention));
      let next = 0;
      for (const { out } of rows) for (let i = 0; i < out.length; i++) out[i] = scale * values[next++];
    },
  };
}
