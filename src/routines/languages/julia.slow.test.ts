import { describe, expect, test } from "vitest";
import { sample } from "../../measure/sample.js";
import { expectSum, inFolder, notes, userRoutine, valuesOf } from "../../testing/routines.js";
import { casePath, hasLanguage } from "../../testing/run.js";
import { julia } from "./julia.js";

describe.skipIf(!hasLanguage(julia))("Julia", () => {
  test.each(["Shapes.wing(y, x)", "wing!(out, y, x)", "wing.(y, x)"])("%s", async (call) => {
    // Re[i z / (√π (z² − ½))] at 1 + i/2, by hand.
    const [first] = await valuesOf({ julia: call, source: [casePath("calls/Shapes.jl")] });
    expect(first).toBeNear(0.875 / 1.0625 / Math.sqrt(Math.PI), 1e-15);
  });

  test("a function for vectors alone gets them, with a helper from the file beside it", async () => {
    inFolder({ "f.jl": "f(x::Vector, y) = x .+ 10y", "g.jl": "g(x, y) = x + ten() * y", "lib/ten.jl": "ten() = 10" });
    await expectSum({ julia: "f(x, y)", source: ["f.jl"] });
    await expectSum({ julia: "g(x, y)", source: ["g.jl"] }, true);
    // On a busy machine, another note says that the search goes on.
    expect(notes.filter((note) => note.includes("needs"))).toEqual([
      expect.stringMatching("needs --source lib/ten.jl"),
    ]);
  });

  test("out may be complex", async () => {
    const [row] = await sample(await userRoutine({ julia: "out .= x .+ im*y", quantity: "complex" }), [
      { x: Float64Array.of(1, 2), y: 5 },
    ]);
    expect([...row.out, ...row.imag.out]).toEqual([1, 2, 5, 5]);
  });

  test("the project beside the source is active, unless --flags name another", async () => {
    inFolder({ "pkg/Project.toml": "", "pkg/src/f.jl": "", "other/Project.toml": "" });
    const call = (name) => ({
      julia: "x + ten*y",
      source: ["pkg/src/f.jl"],
      setup: [`ten = 10 * (basename(dirname(Base.active_project())) == "${name}")`],
    });
    await expectSum(call("pkg"));
    await expectSum({ ...call("other"), flags: "--project=other" });
  });

  test("the loop allocates nothing, though the setup made a global", async () => {
    const setup = [
      "ten = 10",
      "const seen = Int[]; sizehint!(seen, 1000)",
      "count() = (push!(seen, Base.gc_num().poolalloc); seen[end] - seen[max(1, end - 1)])",
    ];
    const [row] = await sample(await userRoutine({ julia: "count() + 0*(x + ten*y)", setup }), [
      { x: Float64Array.of(1.5, 2.5, 3.5, 4.5), y: 1 },
    ]);
    expect([...row.out.subarray(1)]).toEqual([0, 0, 0]);
  });
});
