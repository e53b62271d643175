import { readFileSync } from "node:fs";
import { join } from "node:path";
import { DOMParser } from "linkedom";
import { expect, test } from "vitest";
import { expectRefusal, pvoigt, save, saveRoutine, scratch, succeeds } from "../../testing/run.js";
import { envelope } from "./envelope.js";
import { paretoFront } from "./tradeoff.js";

async function drawn(words, ...args) {
  const { status, stdout, stderr } = await pvoigt(`plot ${words}`, ...args);
  expect(status, stderr).toBe(0);
  expect(stdout).not.toMatch(/="[^"]*(NaN|Infinity|undefined)/);
  const svg = new DOMParser().parseFromString(stdout, "image/svg+xml");
  return { svg, texts: [...svg.querySelectorAll("text")].map((text) => text.textContent) };
}

test.each([
  ["weights", ["Lorentz weight η", "10⁻³", "liu"]],
  ["errors", ["y = 0.01: the function", "y = 10: relative error", "10⁻⁴ criterion", "reference"]],
  ["contours", ["kielkopf-plain: maximum 0.234", "kielkopf: maximum 0.0623", "liu: maximum 6.82", "10⁻⁴"]],
  ["bias -m thompson,fast --y 1e-12,0.1,1", ["Lorentzian width", "too small", "thompson"]],
  ["errors --quantity dx --y 1 -m hui", ["|∂K/∂x(x, y)|", "y = 1: relative error for ∂K/∂x"]],
  ["matveev", ["matveev-titov", "matveev-printed"]],
  ["tradeoff -m fast,liu,tepper-garcia,reference --time 5", ["Pareto front", "fast", "NaN or infinite"]],
  ["errors -m mclean,tepper-garcia,reference --y 0,0.001 --x 0:40", ["zero or negative value", "NaN or infinite"]],
  ["errors -m fast --x 1 --y 1e6", ["fast"]],
  [
    "contours -m reference,tepper-garcia --x 0,log:1e-3:40:30 --y 1e-320,1e-3,1",
    ["reference: maximum 0", "tepper-garcia: maximum ∞", "K underflows"],
  ],
])("plot %s is labelled", async (words, labels) =>
  expect((await drawn(words)).texts).toEqual(expect.arrayContaining(labels)),
);

test("a method has one colour in every figure", async () => {
  const colourIn = async (figure) => {
    const { svg } = await drawn(`${figure} -m thompson,kielkopf`);
    const label = [...svg.querySelectorAll("text")].find((text) => text.textContent === "kielkopf");
    return label.previousElementSibling.getAttribute("stroke");
  };
  expect([await colourIn("weights"), await colourIn("errors")]).toEqual(["#009E73", "#009E73"]);
});

test("a user's routine is drawn like any other, and its name stays text", async () => {
  const { svg, texts } = await drawn("errors --name", "<script>&</script>", "--module", saveRoutine("mine.mjs", "K"));
  expect(texts).toContain("<script>&</script>");
  expect(svg.querySelector("script")).toBeNull();
  const table = save("table.csv", "x,y,value\n0.5,1,0.4\n3,0.001,2e-4\n");
  expect((await drawn("contours --values", table)).texts).toContain("table.csv: maximum 0.0224");
});

test("a .png is a PNG", async () => {
  await succeeds("plot weights -o weights.png");
  expect(readFileSync(join(scratch, "weights.png")).toString("latin1", 1, 4)).toBe("PNG");
});

test.each([
  [/Allowed choices are weights/, "plot pie"],
  [/\.svg, \.png/, "plot errors -o figure.pdf"],
  [/no Lorentz weight in fast/, "plot weights -m fast"],
  [/underflows at all these points/, "plot tradeoff -m fast --x 30:40 --y 0"],
  [/log axis/, "plot contours --y 0"],
])("%s answers %s", (message, words) => expectRefusal(message, words));

test("the Pareto front holds those that nothing beats on both counts", () => {
  const candidates = [
    [3, 1e-3],
    [1, 1e-2],
    [2, 1e-4],
    [9, 1e-9],
    [0.5, Infinity],
  ].map(([ns_per_point, max_rel_error]) => ({ ns_per_point, max_rel_error }));
  expect(paretoFront(candidates).map(({ ns_per_point }) => ns_per_point)).toEqual([1, 2, 9]);
});

test("thinning a curve keeps its spike and its gap", () => {
  const points = Array.from({ length: 50_000 }, (_point, i) => [i, { 777: 9, 4242: NaN }[i] ?? 1]);
  const kept = envelope(points);
  expect(kept.length).toBeLessThan(2000);
  expect(kept).toEqual(
    expect.arrayContaining([
      [777, 9],
      [4242, NaN],
    ]),
  );
});
