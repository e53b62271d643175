import { expect, test } from "vitest";
import { lacks, pythonWithScipy, records } from "../../testing/run.js";

test.skipIf(lacks(pythonWithScipy(), "Python with SciPy"))(
  "the paper's methods in NumPy have the registry's errors",
  async () => {
    process.env.PYTHON = pythonWithScipy();
    const inNumpy = await records("bench --backend numpy --time 1 --x lin:0:100:1001 --y 10,0.001");
    const ours = await records(
      "errors -m kielkopf,matveev,hum1wei24,weideman24,zpf16h --x lin:0:100:1001 --y 10,0.001",
    );
    expect(inNumpy).toMatchObject(
      ours.map(({ method, max_rel_error }) => ({
        method,
        backend: "numpy",
        max_rel_error: expect.closeTo(max_rel_error, 10),
      })),
    );
  },
);
