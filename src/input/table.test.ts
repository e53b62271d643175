import { expect, test } from "vitest";
import { tabulatedRoutine } from "../routine/external/values.js";
import { parsePressure, readAtmosphere } from "../spectrum/files/conditions.js";
import { save } from "../testing/run.js";

async function points(content) {
  const { grid, fill } = await tabulatedRoutine("table", save("table.csv", content), "k");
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
