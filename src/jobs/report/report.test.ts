import { DOMParser } from "linkedom";
import { expect, test } from "vitest";
import { save, saved, succeeds } from "../../testing/run.js";

test("a table's report gives its error, draws it, and says that it cannot be timed", async () => {
  await succeeds("report -o table.html --values", save("table.csv", "x,y,value\n0.5,1,0.4\n3,0.001,2e-4\n"));
  const page = new DOMParser().parseFromString(saved("table.html"), "text/html");
  expect(page.querySelector("body").textContent).toMatch(/2\.24 %.*cannot be timed/s);
  expect(page.querySelectorAll("figure svg").length).toBeGreaterThan(0);
});
