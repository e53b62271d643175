import { userRoutines } from "../../routines/choice.js";
import { titled } from "../../routines/routine.js";
import { packageVersion } from "../../support/package-files.js";
import { shellWord } from "../../support/shell.js";
import { describeMachine } from "../timing/machine.js";
import { fieldReport, type ReportOptions, routineReport } from "./contents.js";
import { renderPage } from "./page.js";

/** The page on the user's routines, or else on the built-in methods. `words` are the command's arguments. */
export async function writeReport(options: ReportOptions, words: string[]): Promise<string> {
  const own = await userRoutines(options);
  const content = await (own.length > 0
    ? routineReport(own.map(titled), { ...options, shape: own[0].comparison.method.shape })
    : fieldReport(options));
  const provenance = {
    Version: `pvoigt ${packageVersion()}`,
    Machine: describeMachine(),
    Command: ["pvoigt", ...words].map(shellWord).join(" "),
    Date: new Date().toISOString().slice(0, 10),
    Paper: "F. Schreier, J. Quant. Spectrosc. Radiat. Transfer (2019), doi:10.1016/j.jqsrt.2019.01.017",
  };
  return renderPage({ ...content, provenance });
}
