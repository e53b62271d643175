import { type Command, Option } from "commander";
import { type RoutineOptions, rivalOf } from "../../routines/choice.js";
import { LANGUAGES } from "../../routines/languages/list.js";
import { DEFAULT_TIMEOUT_SECONDS, type UserOptions } from "../../routines/user/spec.js";
import { InputError } from "../../support/input-error.js";
import { collected, joined, onlyOnce, positiveNumber } from "./values.js";

const NAMES_HELP = `
A call is written on x and y (or z) and gives K; or on offset, one of sigma,
doppler, gaussian_hwhm and gaussian_fwhm, and one of gamma and lorentzian_fwhm,
and gives the profile of unit area. A pseudo-Voigt of one width takes offset,
fwhm or hwhm, and eta. In C, Fortran and Julia a call may fill out, for n
points; in C and Fortran it may set re and im. --setup declares spare outputs,
or gives ours another type, as in --setup 'real :: re, im'. Beyond Voigt, a call
may also use gamma2, delta2, narrowing and narrowing_im, in the unit of gamma or
y. Where several methods go, each call or --routine adds one more routine.`;

async function takeRoutineFiles(command: Command): Promise<void> {
  const options = command.opts<UserOptions>();
  if (!options.given?.some(({ key }) => key === "routine")) return;
  const { given, quantity, shape } = await (await import("../../routines/user/file.js")).readRoutineFiles(options);
  const takes = (flag: string): boolean => command.options.some((option) => option.name() === flag);
  const isK = quantity === undefined || quantity === "real" || quantity === "complex";
  if (!takes("quantity") && !isK)
    throw new InputError(
      `--routine: its quantity is ${quantity}, and ${command.name()} takes K; give a routine for that`,
    );
  Object.assign(options, { given }, takes("quantity") && quantity && { quantity }, shape && { shape });
}

async function takeRival(command: Command): Promise<void> {
  const options = command.opts<RoutineOptions>();
  if (options.against !== undefined) command.setOptionValue("rival", await rivalOf(options));
}

export function addRoutineOptions(command: Command, methodHelp: string, backends: string[] = ["js", "simd"]): void {
  const convention = new Option(
    "--convention <name>",
    "for --module, --exec and --values: k, the default, is K(x, y); the others take offset, Gaussian width and Lorentzian width, and give unit area",
  );
  /** Routines keep their order, whichever flags give them. */
  const adding =
    (key: string) =>
    (text: string): string => {
      command.setOptionValue("given", [...(command.opts<UserOptions>().given ?? []), { key, text }]);
      return text;
    };
  command
    .hook("preAction", takeRoutineFiles)
    .hook("preAction", takeRival)
    .optionsGroup("Methods:")
    .option("-m, --method <names>", methodHelp, joined)
    .addOption(new Option("--backend <name>", "back end (default: the fastest that a method has)").choices(backends))
    .optionsGroup("Your own routine:");
  for (const { flag, help } of LANGUAGES) command.option(`--${flag} <call>`, help, adding(flag));
  command
    .option("--source <file>", "the code that the call needs; repeat it for more files", collected)
    .option("--setup <text>", "declarations and statements that run once, and that the call sees", collected)
    .option(
      "--flags <flags>",
      "for the compiler and linker, after -O2; or for Julia",
      (text, earlier?: string) => `${earlier ?? ""} ${text}`,
    )
    .option("--module <file[#export]>", "a JavaScript function (x, y) => K", adding("module"))
    .option("--exec <command>", 'a command that reads lines of "x y" and prints one value a line', adding("exec"))
    .option("--values <file[#column]>", "a table of x, y and value, which brings its own grid", adding("values"))
    .option(
      "--routine <file[@revision]>",
      "a routine that --save wrote, as it is now or at a git revision",
      adding("routine"),
    )
    .option("--save <file>", "write the flags of this routine to a file", onlyOnce)
    .addOption(convention.choices(["k", "sigma", "hwhm", "fwhm"]))
    .option("--unit-peak", "it gives 1 at the center, in place of unit area or K")
    .option("--name <label>", "its name in the output; repeat it for more routines", collected)
    .option(
      "--timeout <seconds>",
      `limit for each answer of your routine (default: ${DEFAULT_TIMEOUT_SECONDS})`,
      positiveNumber,
    )
    .addHelpText("after", NAMES_HELP);
}
