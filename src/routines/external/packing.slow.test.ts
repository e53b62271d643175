import { describe, expect, test } from "vitest";
import { hasLanguage, records, save, succeeds } from "../../testing/run.js";

const POINTS = ["x,y", ...Array.from({ length: 400 }, (_point, i) => `${i},${i % 7}`)].join("\n");
const SUMS = Array.from({ length: 400 }, (_point, i) => i + 10 * (i % 7));

describe.each([
  ["python", "x + 10*y", true],
  ["python", "x + 10*numpy.max(y)", false],
  ["python", "x + 10*float(y)", false],
  ["octave", "x + 10*y", true],
  ["octave", "x + 10*y(1)", false],
])("--%s %s", (flag, call, isPacked) =>
  test.skipIf(!hasLanguage(flag))(`gets ${isPacked ? "a y for each point" : "its rows one by one"}`, async () => {
    save("points.csv", POINTS);
    expect((await records(`eval --at points.csv --${flag}`, call)).map(({ value }) => value)).toEqual(SUMS);
    const { stdout } = await succeeds(`bench --at points.csv --time 1 --${flag}`, call);
    expect(/with\s+a\s+y\s+for\s+each\s+point/.test(stdout)).toBe(isPacked);
  }),
);

test.skipIf(!hasLanguage("python"))("a timing waits for a lazy array", async () => {
  const source = `import numpy
class Lazy:
    made = used = 0
    def __init__(self, x):
        assert Lazy.made == Lazy.used, "the last result was never asked for"
        Lazy.made += 1
        self.x = x
    def __array__(self, *_):
        Lazy.used += 1
        return self.x`;
  await succeeds("bench --x 0:5 --y 1 --time 5 --python Lazy(x+y) --source", save("lazy.py", source));
});
