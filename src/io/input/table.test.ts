import { expect, test } from "vitest";
import { parsePressure, readAtmosphere } from "../../jobs/spectrum/files/conditions.js";
import { tabulatedRoutine } from "../../routines/external/values.js";
import { casePath, expectRefusal, pvoigt, records, save, succeeds } from "../../testing/run.js";

async function points(content, convention) {
  const { grid, fill } = await tabulatedRoutine("table", save("table.csv", content), convention);
  const rows = Array.from(grid.ys, (y, row) => ({ x: grid.xAt(row), y, out: new Float64Array(grid.xAt(row).length) }));
  await fill(rows);
  return rows.flatMap(({ x, y, out }) => Array.from(x, (at, i) => [at, y, out[i]]));
}

test.each([
  ["commas", "x,y,value\n0.5,1,0.39\n3,0.001,2e-4\n"],
  ["no header", "0.5 1 0.39\n  3\t0.001  2.0D-4\n"],
  ["columns in another order and case", "Value\tY\tX\n0.39\t1\t0.5\n2e-4\t0.001\t3\n"],
  ["semicolons, decimal commas, a title and empty rows", "My run;;\n;;\nx;y;K\n0,5;1;0,39\n;;\n3;0,001;2E-04\n"],
  ["a commented header", "# made by hand\n# y x value\n1 0.5 0.39\n0.001 3 2e-4\n"],
  ["an index column and K(x, y)", ",x,y,K(x, y)\n0,0.5,1,0.39\n1,3,0.001,2e-4\n"],
  ["its own name for the value", "y,x,my_result\n1,0.5,0.39\n0.001,3,2e-4\n"],
  ["quoted notes", 'x,y,value,note\n0.5,1,0.39,"a, b\nand ""c"""\n3,0.001,2e-4,\n'],
  ["a comment that lists the columns", "# columns: y, x, K\n1 0.5 0.39\n0.001 3 2e-4\n"],
  ["such a comment above others", "% (K, y, x)\n% made on day 3\n0.39;1;0.5\n2e-4;0.001;3\n"],
  ["blanks in the comment and commas below", "# y x K(x, y)\n1,0.5,0.39\n0.001,3,2e-4\n"],
  ["a comment in words", "# The columns are y, x and K\n1 0.5 0.39\n0.001 3 2e-4\n"],
  ["a comment for each column", "# Column 1: y\n# Column 2: x, the offset\n# Column 3: K\n1 0.5 0.39\n0.001 3 2e-4\n"],
  ["numbered columns", "# 1:y 2:x 3:K\n1 0.5 0.39\n0.001 3 2e-4\n"],
  ["numbered columns as settings", "# col1=y, col2=x, col3=K\n1 0.5 0.39\n0.001 3 2e-4\n"],
  ["a comment that names no columns", "# y varies slowest, and x fastest\n0.5 1 0.39\n3 0.001 2e-4\n"],
  ["R's row names", '"y" "x" "K"\n"1" 1 0.5 0.39\n"2" 0.001 3 2e-04\n'],
  ["those between commas", '"y","x","K"\n"a",1,0.5,0.39\n"b",0.001,3,2e-04\n'],
  ["the index that pandas prints", "     x      y       K\n0  0.5  1.000  0.3900\n1  3.0  0.001  0.0002\n"],
  ["pandas' numbers for names", ",0,1,2\n0,0.5,1,0.39\n1,3,0.001,2e-4\n"],
  ["Python's complex numbers", "z,w\n(0.5+1j),(0.39+0.1j)\n(3+0.001j),(2e-4-1e-3j)\n"],
  ["R's", '"x" "y" "value"\n"1" 0.5 1 0.39+0.1i\n"2" 3 0.001 2e-04+0i\n'],
  ["Julia's", "x\ty\tw\n0.5\t1\t0.39 + 0.1im\n3\t0.001\t2.0e-4 - 1.0im\n"],
  ["Fortran's", " x y w\n 0.5 1.0 (0.39,0.1)\n 3.0 1.0D-3 (2.0E-004, -1.0)\n"],
  ["NumPy's, in every column", "# x y w\n (0.5+0j)  (1+0j)  (0.39+0.1j)\n (3+0j)  (1e-3+0j)  (2e-4+1j)\n"],
  ["a repeated header", "x,y,value\n0.5,1,0.39\nx,y,value\n3,0.001,2e-4\n"],
])("a table with %s reads the same", async (_how, content) => {
  expect(await points(content)).toEqual([
    [0.5, 1, 0.39],
    [3, 0.001, 2e-4],
  ]);
});

test.each([
  ["x,y,value\n0,5,1,0,39\n", /line 2: the row has 5 cells/],
  ["x,y,value\n0.5,1,0.39\n3,0.0", /line 3: the row has 2 cells/],
  ["x,y,value\n0.5,,0.39\n", /line 2: y is empty/],
  ["x,y,value\n0.5,-1,0.39\n", /line 2: y is -1/],
  ["a,b,c\n0.5,1,0.39\n", /which column/],
  ["x,y,one,two\n0.5,1,0.39,0.4\n", /which column/],
  ["x,y,value,K\n0.5,1,0.39,0.4\n", /both "value" and "k"/],
  ["1 2 3 4\n", /which column/],
  ['x,y,value\n0.5,1,"0.39\n', /never closed/],
  ["x,y,value\n", /no rows/],
  ["# the first column is y, and then comes x\n1 0.5 0.39\n", /cannot tell from "the first/],
  [",0.25,1\n0,0.77,0.43\n", /looks like a matrix/],
  ["x\\y,0.25,1\n0,0.77,0.43\n1,0.3\n", /line 3: the row has 1 values where 2/],
  ["x,y,value\n0,5,1,0.39\n1,5,1,0.39\n", /line 2: the row has 4 cells/],
  ["offset,gaussian,lorentzian,value\n0,1,1,0.2\n", /does not say which width/],
  ["offset,fwhm,eta,value\n0,1,1,0.2\n", /do not say which Voigt line/],
])("the table %j is refused", (content, message) => expect(points(content)).rejects.toThrow(message));

test.each(["1atm", "1013.25 hPa", "1013.25mbar", "101325Pa", "1.01325bar", "760Torr", "1e0ATM"])(
  "%s is one atmosphere",
  (text) => {
    expect(parsePressure(text)).toBeNear(1013.25, 1e-15);
  },
);

test("an atmosphere takes its units from the header, and needs them", async () => {
  const levels = await readAtmosphere(save("air.csv", "z (km);Temperature [°C];p (Pa)\n0;15,5;101325\n"));
  expect(levels).toEqual([{ pressure_hpa: 1013.25, temperature_k: expect.toBeNear(288.65, 1e-15) }]);
  await expect(readAtmosphere(save("air.csv", "pressure,temperature\n1,296\n"))).rejects.toThrow("names no unit");
});

test.each([
  "x\\y,0.25,1\n0,1,2\n3,3,4\n",
  "y\\x 0 3\n0.25 1 3\n1 2 4\n",
  "# made by us\nx;0,25;1\n0;1;2\n3;3;4\n",
  ",y=0.25,y=1\n0,1,2\n3,3,4\n",
])("the matrix %j reads as rows", async (content) =>
  expect((await points(content)).join(" ")).toBe("0,0.25,1 3,0.25,3 0,1,2 3,1,4"),
);

test.each([
  ["offset,sigma,gamma", Math.SQRT2, 1],
  ["offset,doppler,lorentzian_fwhm", 1, 0.5],
  ["x,Gaussian HWHM (cm-1),lorentzian_hwhm", 1 / Math.sqrt(Math.LN2), 1],
])("the headings %s say what the widths are", async (header, unit, halfWidth) =>
  expect(await points(`${header},value\n1,1,1,1\n`)).toEqual([
    [1 / unit, halfWidth / unit, unit * Math.sqrt(Math.PI)].map((value) => expect.toBeNear(value, 1e-15)),
  ]),
);

test.each([
  ["offset,sigma,gamma", "fwhm"],
  ["offset,gaussian_fwhm,gamma", "fwhm"],
  ["offset,sigma,gamma", "k"],
  ["n,x,y", "sigma"],
])("the headings %s refuse --convention %s", (header, convention) =>
  expect(points(`${header},value\n1,1,1,1\n`, convention)).rejects.toThrow(/^--convention/),
);

test.each(["order-in-comment.txt", "sigma.csv", "r-table.txt", "matrix.csv", "complex.csv --quantity complex"])(
  "the table %s passes in silence",
  async (words) =>
    expect(await pvoigt(`check --max-error 1e-9 --values ${casePath("files")}/${words}`)).toMatchObject({
      status: 0,
      stderr: "",
    }),
);

test("where the order is assumed, that is said", async () =>
  expect((await succeeds("errors --values", save("bare.txt", "0.5 1 0.39\n"))).stderr).toMatch(
    /^note: .*taken as x, y and value/,
  ));

test.each([",0\n0,0.5\n1,2.0\n", ",grid\n0,0.5\n1,2.0\n", "\t0\n7\t0.5\n9\t2.0\n", '"x"\n"1" 0.5\n"2" 2\n'])(
  "the series %j is an axis",
  async (content) =>
    expect((await records("eval --x", `@${save("series.csv", content)}`)).map(({ x }) => x)).toEqual([0.5, 2]),
);

test.each([
  ["layers.txt", [950, 285, 550, 255]],
  ["sounding.txt", [950, 284.95, 550, 254.95, 100, 213.05]],
])("%s is an atmosphere", async (name, due) =>
  expect((await readAtmosphere(casePath(`files/${name}`))).flatMap(Object.values)).toEqual(
    due.map((value) => expect.toBeNear(value, 1e-14)),
  ),
);

test("a dew point or a partial pressure is not taken for the level's own", () =>
  expect(readAtmosphere(save("wet.txt", "ph2o[hPa] Tdew[K]\n9 280\n"))).rejects.toThrow("which column"));

test("--complex does not go with another quantity", () =>
  expectRefusal(/cannot go with/, "eval --complex --quantity dx"));

test("a count just over a limit is given in full", () =>
  expectRefusal(/10,000,001 points/, "eval --x lin:0:1:10000001"));
