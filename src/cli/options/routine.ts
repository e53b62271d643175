import { type Command, Option } from "commander";
import { DEFAULT_TIMEOUT_SECONDS } from "../../routine/choice.js";
import { LANGUAGES } from "../../routine/languages/list.js";
import { collected, joined, onlyOnce, positiveNumber } from "./values.js";

const NAMES_HELP = `
A call is written on x and y (or z) and gives K; or on offset, one of sigma,
doppler, gaussian_hwhm and gaussian_fwhm, and one of gamma and lorentzian_fwhm,
and gives the profile of unit area. In C and Fortran it may fill out, for n
points, or set re and im. --setup declares spare outputs, or gives ours another
type, as in --setup 'real :: re, im'. Beyond Voigt, a call may also use gamma2,
delta2, narrowing and narrowing_im, in the unit of gamma or y.`;

export function addRoutineOptions(command: Command, methodHelp: string, backends: string[] = ["js", "simd"]): void {
  const convention = new Option(
    "--convention <name>",
    "for the last three: k, the default, is K(x, y); the others take offset, Gaussian width and Lorentzian width, and give unit area",
  );
  command
    .optionsGroup("Methods:")
    .option("-m, --method <names>", methodHelp, joined)
    .addOption(new Option("--backend <name>", "back end (default: the fastest that a method has)").choices(backends))
    .optionsGroup("Your own routine:");
  for (const { flag, help } of LANGUAGES) command.option(`--${flag} <call>`, help, onlyOnce);
  command
    .option("--source <file>", "the code that the call needs; repeat it for more files", collected)
    .option("--setup <text>", "declarations and statements that run once, and that the call sees", collected)
    .option(
      "--flags <flags>",
      "for the compiler and linker, after -O2",
      (text, earlier?: string) => `${earlier ?? ""} ${text}`,
    )
    .option("--module <file[#export]>", "a JavaScript function (x, y) => K", onlyOnce)
    .option("--exec <command>", 'a command that reads lines of "x y" and prints one value a line', onlyOnce)
    .option("--values <file[#column]>", "a table of x, y and value, which brings its own grid", onlyOnce)
    .addOption(convention.choices(["k", "sigma", "hwhm", "fwhm"]))
    .option("--unit-peak", "it gives 1 at the center, in place of unit area or K")
    .option("--name <label>", "its name in the output")
    .option(
      "--timeout <seconds>",
      `limit for each answer of your routine (default: ${DEFAULT_TIMEOUT_SECONDS})`,
      positiveNumber,
    )
    .addHelpText("after", NAMES_HELP);
}
