import { type Command, Option } from "commander";
import { QUANTITIES } from "../../numerics/methods/quantity.js";
import { onlyOnce, shape, tolerance } from "./values.js";

const OPTIONS = {
  tolerance: () => new Option("--tolerance <error>", "the largest error allowed (default: 1e-4)").argParser(tolerance),
  measure: () =>
    new Option("--measure <name>", "errors as a fraction of the value (the default) or of the peak").choices([
      "relative",
      "peak",
    ]),
  against: () =>
    new Option(
      "--against <method|file[@revision]>",
      "compare with this method or saved routine, not with the reference",
    ).argParser(onlyOnce),
  shape: () =>
    new Option(
      "--shape <ratios>",
      "compare with a speed-dependent or narrowed line, as in gamma2=0.1,delta2=0.02,narrowing=0.3,narrowing_im=0.05",
    ).argParser(shape),
  quantity: () =>
    new Option(
      "--quantity <name>",
      "what the routine returns: K (real, the default), Im w, both, ∂K/∂x, ∂K/∂y, or a profile's derivative by σ",
    ).choices(QUANTITIES),
};

/** The flags that say what is judged, and by what. */
export function addJudgingOptions(command: Command, ...names: (keyof typeof OPTIONS)[]): void {
  for (const name of names) command.addOption(OPTIONS[name]());
}
