import { describe, expect, test } from "vitest";
import { packagePath } from "../../support/package-files.js";
import { audited } from "../../testing/audits.js";
import { failed } from "../../testing/run.js";

const SMALL = { x: "lin:0.5:9:11", y: "0.12,1.7", scale: [1, 2] };
const line = (ratios, offset = "offset") =>
  `hartmannTranProfile(${offset}, { sigma, lorentzianHwhm: gamma }, { ${ratios} })`;
const ofCall = (js, more, domain) =>
  audited({ js, source: [packagePath("dist/index.js")], ...more }, { ...SMALL, ...domain });

describe("beyond Voigt", () => {
  test("a sound routine passes, with its ratios' edges", async () => {
    const rows = await ofCall(line("gamma2, delta2, narrowing, narrowingIm: narrowing_im"), {
      quantity: "complex",
    });
    expect([failed(rows), rows.symmetry.status]).toEqual([[], "skip"]);
    expect(rows.edges.measured).toMatch("gamma2 = 0, gamma2 = 1e-6, delta2 = 0");
  });

  test.each([
    [`${line("gamma2, delta2: -delta2")}.re`, {}, /delta2 has the opposite sign.*fails no check/s],
    [`${line("gamma2, narrowing: 0*narrowing")}.re`, {}, /width: narrowing leaves no trace/],
    [`-${line("gamma2")}.im`, { quantity: "imag" }, /imaginary part has the opposite sign/],
    [line("gamma2", "-offset"), { quantity: "complex" }, /conjugate/],
    [`${line("gamma2")}.re*gamma2/gamma2`, {}, /edge "gamma2 = 0" fails/],
  ])("%s", async (call, more, words) => expect((await ofCall(call, more)).summary).toMatch(words));
});
