import { describe, expect, test } from "vitest";
import { packagePath } from "../../support/package-files.js";
import { audit } from "../../testing/audits.js";
import { expectRefusal, pvoigt, records, save, saveRoutine, succeeds } from "../../testing/run.js";

const CHECKS = ["accuracy", "sign", "symmetry", "continuity", "edges", "normalization", "convention", "batch"];
const auditOf = (body, convention = "k", domain = "--y 0.5,1,3 --x=-30:30") =>
  audit(`--convention ${convention} ${domain} --module`.replace("  ", " "), saveRoutine("routine.mjs", body));
const withStatus = (findings, wanted) => CHECKS.filter((check) => findings[check].status === wanted);

test.each([
  "-m reference --tolerance 1e-13",
  "-m fast --tolerance 1e-6 --quantity complex",
  "-m fast --tolerance 1e-6 --quantity complex --backend js",
  "-m fast --tolerance 1e-6 --quantity complex --x=-1e300:1e300 --y 0,1e-300,1e-4,1e7,1e9",
  "-m hum1wei24 --y 1e-3:100",
])("%s passes every check", async (flags) => expect(withStatus(await audit(flags), "pass")).toEqual(CHECKS));

test.each([
  ["hwhm", "(x, g, l) => voigtProfile(x, { gaussianHwhm: g, lorentzianHwhm: l })"],
  ["fwhm", "(x, g, l) => V(x, g / 2.3548200450309493, l / 2)"],
])("a right routine passes with --convention %s", async (convention, body) => {
  expect(withStatus(await auditOf(body, convention, "--y 0.1:4"), "pass")).toEqual(CHECKS);
});

test.each(["dx", "dy"])("the derivative %s of fast is as good as `list` says", async (quantity) => {
  const { derivative_error } = (await records("list")).find(({ method }) => method === "fast");
  const { accuracy } = await audit(`-m fast --quantity ${quantity} --tolerance ${derivative_error}`);
  expect([derivative_error, accuracy.status]).toEqual([1e-3, "pass"]);
});

test("recommend and its advice follow the quantity", async () => {
  const { stdout } = await succeeds("recommend --quantity complex --tolerance 1e-6 --time 5 --y 0.1,1 -m fast,hui");
  expect(stdout).toMatch(/Use "fast".*for w.*pvoigt_fast_w/s);
  expect((await succeeds("bench --quantity complex -m hum1wei24 --y 1 --time 5")).stdout).not.toMatch("Table 1");
  await expectRefusal(/thompson gives only K/, "bench --quantity complex -m thompson");
});

test("accuracy: hum1wei24 is 26 % off near (12.57, 1e-8), and the exit code is 1", async () => {
  const { accuracy } = await audit("-m hum1wei24");
  expect(accuracy).toMatchObject({ status: "fail", x: expect.toBeNear(12.57, 1e-3), y: 1e-8 });
  expect(accuracy.value / accuracy.expected - 1).toBeNear(0.26, 0.01);
  expect((await pvoigt("audit -m hum1wei24 --y 1e-8")).status).toBe(1);
});

test("sign: mclean is negative at (3, 0.001)", async () => {
  const { sign } = await audit("-m mclean --x 3 --y 0.001");
  expect(sign).toMatchObject({
    status: "fail",
    value: expect.toBeNear(-2.5345e-4, 1e-4),
    expected: expect.toBeNear(2.019724e-4, 1e-6),
  });
});

test("symmetry: an odd term is caught", async () => {
  const { symmetry } = await auditOf("(x, y) => K(x, y) * (1 + 0.01 * x / (1 + x * x))");
  expect(symmetry.status).toBe("fail");
  expect(Math.abs(symmetry.x)).toBeNear(1, 0.01);
});

describe("continuity", () => {
  test("the seam of humlicek-w4 is located", async () => {
    const { continuity } = await audit("-m humlicek-w4");
    expect(continuity.status).toBe("fail");
    expect(continuity.x + continuity.y).toBeNear(5.5, 1e-12);
  });

  test("so is a seam in y, beneath a larger smooth error", async () => {
    const { continuity } = await auditOf(
      "(x, y) => voigt(x, y, { method: 'matveev' }) * (y < 0.37 ? 1 : 1.0003)",
      "k",
      "--x 0.1:9 --y 0.1:4",
    );
    expect(continuity).toMatchObject({ status: "fail", y: expect.toBeNear(0.37, 1e-12) });
  });

  test("a smooth rise in the wing fails, and a smooth error alone does not", async () => {
    expect(
      (await auditOf("(x, y) => K(x, y) * (1 + 3 * Math.exp(-((Math.abs(x) - 12) ** 2)))")).continuity.detail,
    ).toMatch(/^The wing rises/);
    expect((await audit("-m kielkopf --y 0.001:10")).continuity.status).toBe("pass");
  });
});

describe("edges", () => {
  test("exp(y²)·erfc(y) overflows at y = 30", async () => {
    const { edges } = await auditOf(
      "(x, y) => Math.exp(y * y) * (Math.exp(-y * y) * K(x, y))",
      "k",
      "--x 0 --y 0.1:100",
    );
    expect(edges).toMatchObject({
      status: "fail",
      x: 0,
      y: 30,
      value: NaN,
      expected: expect.toBeNear(0.0187958888614, 1e-11),
    });
  });

  test.each([
    ["x = 0", "(x, y) => K(x, y) * x / x"],
    ["tiny x", "(x, y) => (x === 0 ? 1 : (x * x) / (x * x)) * K(x, y)"],
    ["y = 0", "(x, y) => K(x, y) * y / y"],
    ["y = 0", "(x, y) => { if (y === 0) throw new Error('no'); return K(x, y); }"],
    ["large x", "(x, y) => K(x, y) * (1 + x ** 32) / (1 + x ** 32)"],
  ])("a fault at %s alone is named", async (edge, body) => {
    expect((await auditOf(body, "k", edge === "y = 0" ? "--x 1:2" : "--y 1")).edges).toMatchObject({
      status: "fail",
      detail: expect.stringContaining(`The edge "${edge}" fails`),
    });
  });

  test("a zero Gaussian width must give the Lorentzian", async () => {
    const findings = await auditOf(
      "(x, s, g) => K(x / s / Math.SQRT2, g / s / Math.SQRT2) / (s * Math.sqrt(2 * Math.PI))",
      "sigma",
      "--x 0.1:3 --scale 1:2",
    );
    expect(withStatus(findings, "fail")).toEqual(["edges"]);
    expect(findings.edges.detail).toMatch("right is 0.254647909");
  });
});

test("normalization: area, peak and half width are given apart", async () => {
  const { normalization, convention } = await auditOf("(x, y) => K(x, y) / Math.sqrt(Math.PI)", "k", "--y 1");
  expect(normalization.detail).toMatch(
    /area is wrong at y = 1: got 1, right is 1.772454.*peak is wrong.*half width is right/,
  );
  expect(convention.cause).toBe("it has unit area, where area √π is due");
  expect((await auditOf("(x, y) => K(x * 1.01, y)", "k", "--y 1")).normalization.detail).toMatch(
    /area is wrong.*peak is right.*half width is wrong/,
  );
});

test.each([
  ["sigma", "(x, s, g) => V(x, g, s)", /^the Gaussian and Lorentzian widths are swapped$/],
  ["sigma", "(x, s, g) => V(x, s / Math.SQRT2, g)", /^the Gaussian width is read as √2σ.*due$/],
  ["sigma", "(x, s, g) => V(x, s, g / 2)", /^the Lorentzian width is read as a FWHM, where a HWHM is due$/],
  ["sigma", "(x, s, g) => V(x, s / 1.17741, g)", /read as a HWHM.*--convention hwhm$/],
  ["sigma", "(x, s, g) => V(x, s, g) / V(0, s, g)", /^it has unit peak, where unit area is due$/],
  ["sigma", "(x, s, g) => K(x / s / Math.SQRT2, g / s / Math.SQRT2)", /not divided by the Gaussian width/],
  ["sigma", "(x, s, g) => V(x, s, g) * Math.SQRT2", /^the result is √2 times what is due$/],
  ["hwhm", "(x, s, g) => V(x, s, g)", /read as σ.*--convention sigma$/],
  [
    "fwhm",
    "(x, g, l) => voigtProfile(x, { gaussianHwhm: g, lorentzianHwhm: l }, { method: 'thompson' })",
    /--convention hwhm$/,
  ],
  ["k", "(y, x) => K(x, Math.abs(y))", /^x and y are swapped$/],
  ["k", "(x, y) => K(x / Math.SQRT2, y / Math.SQRT2)", /^x and y are taken in units of σ/],
  ["k", "(x, y) => K(x, y) / K(0, y)", /unit peak/],
])("convention %s: %s is named", async (name, body, cause) => {
  const guarded = name === "k" ? body : `(x, a, b) => (a && b ? (${body})(x, a, b) : NaN)`;
  const { convention, accuracy } = await auditOf(
    guarded,
    name,
    `--x 0.001:30 --y 0.12,0.5,1.7,3.1${name === "k" ? "" : " --scale 1:2"}`,
  );
  expect(convention).toMatchObject({ status: "fail", cause: expect.stringMatching(cause) });
  expect(accuracy.cause).toBe(convention.cause);
});

test("convention: no rough approximation is blamed for a mix-up", async () => {
  for (const method of ["whiting-plain", "matveev-printed", "thompson", "liu", "mclean"]) {
    expect((await audit(`-m ${method} --x 0.001:50 --y 0.5`)).convention.status, method).toBe("pass");
  }
});

test("batch: a branch chosen once for the whole array is caught", async () => {
  save(
    "once.mjs",
    `import { readFileSync } from "node:fs";
import { voigt } from ${JSON.stringify(packagePath("dist/index.js"))};
const points = readFileSync(0, "utf8").trim().split("\\n").map((line) => line.split(" ").map(Number));
const method = points.some(([x]) => Math.abs(x) > 15) ? "reference" : "kielkopf";
console.log(points.map(([x, y]) => voigt(x, y, { method })).join("\\n"));`,
  );
  expect((await audit("--x 0.5:30 --y 0.1,1 --exec", `"${process.execPath}" once.mjs`)).batch.status).toBe("fail");
});

test("a table is skipped by the checks that need other points, and still diagnosed", async () => {
  const rows = await records("eval --x 0.1:5 --y 0.3,1");
  const table = (scale) =>
    save("table.csv", ["x,y,value", ...rows.map(({ x, y, value }) => [x, y, scale * value])].join("\n"));
  expect(withStatus(await audit("--values", table(1)), "skip")).toEqual([
    "symmetry",
    "continuity",
    "edges",
    "normalization",
    "batch",
  ]);
  expect((await audit("--values", table(1 / Math.sqrt(Math.PI)))).convention.cause).toMatch("unit area");
});

test("it takes exactly one routine", async () => {
  await expectRefusal(/one routine/, "audit");
  await expectRefusal(/one routine/, "audit -m fast,liu");
});
