import { packagePath } from "../../support/package-files.js";
import { writeSettings } from "../external/workspace.js";
import { type Language, SLASH_COMMENTS } from "../language.js";

export const javascript: Language = {
  flag: "js",
  help: "a call in JavaScript",
  program: { name: process.execPath },
  files: /\.[cm]?[jt]s$|^(@[^/]+\/)?[^./]+$/i,
  definitions: /\b(?:function\s+|(?:const|let|var)\s+|exports\.)([\w$]+)/g,
  syntax: { comment: SLASH_COMMENTS, keywordMark: ":" },
  outputs: [],
  spelling: () => ({ complex: (re, im) => `({ re: ${re}, im: ${im} })`, abs: "Math.abs" }),
  build(origin, expression, folder) {
    writeSettings(origin, expression, folder);
    // Only this flag lets the driver find a package from the user's folder.
    return { args: ["--experimental-import-meta-resolve", packagePath("src/routines/drivers/driver.mjs"), folder] };
  },
};
