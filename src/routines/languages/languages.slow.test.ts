// Every behaviour, in every language. A language without an entry here fails the first test.

import { describe, expect, test } from "vitest";
import { replacementBlocks } from "../../jobs/audit/render/result.js";
import { sample } from "../../measure/sample.js";
import { audited } from "../../testing/audits.js";
import { expectSum, inFolder, userRoutine, valuesOf } from "../../testing/routines.js";
import { hasLanguage } from "../../testing/run.js";
import { readRoutineFiles } from "../user/file.js";
import { LANGUAGES } from "./list.js";

/** `f` is x + 10 y, prints, and crashes at x = 7. `pair` is x + i (x + y). `setup` makes ten. */
const WRITTEN = {
  python: {
    offer: "pvoigt export -o pvoigt.py`",
    file: ["f.py", "def f(x, y):\n    print('last words')\n    assert x != 7\n    return x + 10 * y"],
    pair: "x + 1j*(x + y)",
    setup: "ten = 10",
    mixture: "(eta/pi/(1 + (offset/hwhm)**2) + (1 - eta)*sqrt(np.log(2)/pi)*2**-(offset/hwhm)**2)/hwhm",
  },
  c: {
    offer: "pvoigt export -o pvoigt.h`",
    file: [
      "f.c",
      '#include <stdio.h>\n#include <stdlib.h>\ndouble f(double x, double y) { if (x == 7) { printf("last words"); abort(); } return x + 10 * y; }',
    ],
    pair: "x + I*(x + y)",
    setup: "double ten = 10",
    mixture: "(eta/pi/(1 + pow(offset/hwhm, 2)) + (1 - eta)*sqrt(log(2)/pi)*exp2(-pow(offset/hwhm, 2)))/hwhm",
  },
  fortran: {
    offer: "pvoigt export -o pvoigt.f90`",
    file: [
      "f.f90",
      "real(8) function f(x, y)\nreal(8) x, y\nif (x == 7) then\nprint *, 'last words'\ncall abort\nend if\nf = x + 10 * y\nend",
    ],
    pair: "cmplx(x, x + y, 8)",
    setup: "real(8) :: ten = 10",
    mixture: "(eta/pi/(1 + (offset/hwhm)**2) + (1 - eta)*sqrt(log(2d0)/pi)*2**(-(offset/hwhm)**2))/hwhm",
  },
  octave: {
    offer: "pvoigt export -o pvoigt.m`",
    file: ["f.m", "function k = f(x, y)\nif x == 7, error('last words'); end\nk = x + 10 * y;\nend"],
    pair: "x + 1i*(x + y)",
    setup: "ten = 10",
    mixture: "(eta/pi./(1 + (offset/hwhm).^2) + (1 - eta)*sqrt(log(2)/pi)*2.^(-(offset/hwhm).^2))/hwhm",
  },
  js: {
    offer: "voigt(x, y) from pvoigt's JavaScript library",
    file: [
      "f.mjs",
      "process.chdir('..');\nexport function f(x, y) { if (x === 7) throw new Error('last words'); return x + 10 * y; }",
    ],
    pair: "[x, x + y]",
    setup: "const ten = 10",
    mixture: "(eta/pi/(1 + (offset/hwhm)**2) + (1 - eta)*sqrt(Math.LN2/pi)*2**(-((offset/hwhm)**2)))/hwhm",
  },
  julia: {
    offer: "pvoigt export -o pvoigt.jl`",
    file: ["f.jl", 'f(x::Float64, y) = x == 7 ? error("last words") : x + 10y'],
    pair: "x + im*(x + y)",
    setup: "ten = 10",
    mixture: "(eta/pi/(1 + (offset/hwhm)^2) + (1 - eta)*sqrt(log(2)/pi)*exp2(-(offset/hwhm)^2))/hwhm",
  },
};

test("every language is written out here", () =>
  expect(Object.keys(WRITTEN)).toEqual(LANGUAGES.map(({ flag }) => flag)));

for (const language of LANGUAGES) {
  const { flag } = language;
  const { file, pair, setup, mixture, offer } = WRITTEN[flag];
  const call = { [flag]: "f(x, y)", source: [file[0]] };

  describe.skipIf(!hasLanguage(language))(`--${flag}`, () => {
    test("takes a source and a setup, saves them, and runs from that file in another folder", async () => {
      inFolder({ [file[0]]: file[1], "ci/kept": "" });
      await expectSum({ ...call, [flag]: "f(x, y) * ten / 10", setup: [setup], save: "ci/f.json" });
      process.chdir("ci");
      await expectSum(await readRoutineFiles({ given: [{ key: "routine", text: "f.json" }] }));
    });

    test("gives both parts, also of two points and where the second is 0; and times itself", async () => {
      const routine = await userRoutine({ [flag]: pair, quantity: "complex" });
      const [real] = await sample(routine, [{ x: Float64Array.of(-5), y: 5 }]);
      const [two] = await sample(routine, [{ x: Float64Array.of(1, 2), y: 5 }]);
      expect([...real.out, ...real.imag.out, ...two.out, ...two.imag.out]).toEqual([-5, 0, 1, 2, 6, 7]);
      const { seconds } = await routine.call([{ at: Float64Array.of(1), fixed: [1] }], 0.002);
      expect(Math.min(...seconds)).toBeGreaterThan(0);
    });

    test("names the point of a crash, and shows what the routine said", async () => {
      inFolder({ [file[0]]: file[1] });
      const error = await sample(await userRoutine(call), [{ x: Float64Array.of(1, 7, 9), y: 2 }]).catch(
        (thrown) => thrown,
      );
      expect([error.message, ...error.excerpt].join()).toMatch(/crashed at x = 7, y = 2:.*(last words|AssertionError)/);
      expect(error.place).toEqual({ x: 7, y: 2 });
    });

    test("gets the usual ratios beyond Voigt", async () => {
      const values = await valuesOf({ [flag]: "x + 10*gamma2 + 50*delta2 + 10*narrowing + 100*narrowing_im" });
      expect(values).toEqual([6, 7, 8, 11, 12, 13].map((sum) => expect.toBeNear(sum, 1e-15)));
    });

    test("is offered a better routine in its own language", async () =>
      expect(replacementBlocks((await audited({ [flag]: "0.0123*x + 0*y" }, { x: "0", y: "1" })).audit)[0]).toMatch(
        offer,
      ));

    test("gets Thompson's width and weight, and a corrected call in its own spelling", async () => {
      const { accuracy } = await audited(
        { [flag]: `${mixture}/sqrt(pi)`, against: "thompson" },
        { x: "lin:0.1:9:9", y: "0.12,0.5,1.7", scale: [1, 1] },
      );
      expect([accuracy.correction, accuracy.remaining_error < 1e-12]).toEqual([
        expect.stringMatching(/\*sqrt\(pi\)$/),
        true,
      ]);
    });
  });
}

test.each([
  ["eta + 0*offset*fwhm", [], 0.5217365850386425],
  ["eta + 0*offset*fwhm", ["const eta = 0.25"], 0.25],
  ["eta + 0*offset*sigma", ["const eta = 0.25"], 0.25],
])("%s, with the setup %j", async (js, setup, eta) => {
  // The first is from fixtures/cases/audit/routines.py.
  const { values } = await (await userRoutine({ js, setup })).call([{ at: Float64Array.of(0), fixed: [1, 0.5] }]);
  expect(values[0]).toBeNear(eta, 1e-12);
});
