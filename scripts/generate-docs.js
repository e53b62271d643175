// Renews the README's picture and the page of claims with the built product.
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";

const pvoigt = (words) =>
  execFileSync(process.execPath, ["bin/pvoigt.js", ...words.split(" ")], {
    encoding: "utf8",
    stdio: ["ignore", "pipe", "inherit"],
  });

pvoigt("plot contours --method kielkopf,hum1wei24 --y log:1e-8:100:201 -o docs/error-map.png");

const introduction =
  "This is the output of `pvoigt claims`; `npm run docs` renews it. [Methods](methods.md) explains the readings.";
writeFileSync(
  "docs/claims.md",
  `# The paper's claims\n\n${introduction}\n\n${pvoigt("claims --time 1000 --format markdown")}`,
);
