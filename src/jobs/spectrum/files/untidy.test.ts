import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { parseAxis } from "../../../io/input/axis.js";
import { userRoutines } from "../../../routines/choice.js";
import { warnings } from "../../../testing/routines.js";
import { casePath, save } from "../../../testing/run.js";
import { readAtmosphere } from "./conditions.js";
import { readLineList } from "./line-list.js";

const LEVELS = [
  { pressure_hpa: expect.toBeNear(900, 1e-14), temperature_k: expect.toBeNear(283.15, 1e-14) },
  { pressure_hpa: expect.toBeNear(400, 1e-14), temperature_k: expect.toBeNear(253.15, 1e-14) },
];

test.each([
  ["#what: p T\n#units: g/(cm.s^2) K\n9e5 283.15\n4e5 253.15", ""],
  ["p (dyn/cm²),T (K)\n9e5,283.15\n4e5,253.15", ""],
  ["p_dyn_cm2;T\n9e5;283.15\n4e5;253.15", ""],
  ["p [N m-2],T\n9e4,283.15\n4e4,253.15", ""],
  ["======\nPRES TEMP\nhPa C\n======\n900 10\n------\n400 -20\n======", ""],
  ["PRES TEMP\n---- ----\nhPa C\n900 10\n400 -20", ""],
  ["| p (hPa) | T (C) |\n|:--|--:|\n| 900 | 10 |\n| 400 | -20 |", ""],
  ["+---+---+\n| p_hPa | T_C |\n+===+===+\n| 900 | 10 |\n| 400 | -20 |\n+---+---+", ""],
  ["z,p,t\n0,900,283.15\n5,400,253.15", "#hPa"],
  ["z,p,t\n0,90,10\n5,40,-20", "#kPa,°C"],
])("the atmosphere %j%s", async (text, units) => {
  expect([await readAtmosphere(save("levels.txt", text) + units), warnings]).toEqual([LEVELS, []]);
});

test.each(["***** *****", "-- --"])("the row %s is lost values, and no rule", (row) =>
  expect(readAtmosphere(save("lost.txt", `p_hPa T\n900 280\n${row}\n400 250`))).rejects.toThrow(
    /line 3: .*not a number/,
  ),
);

test("a pressure without a unit shows how to give one, which may not contradict a heading", async () => {
  await expect(readAtmosphere(save("bare.csv", "p,t\n900,280"))).rejects.toThrow(/--atmosphere '.*bare.csv#hPa'/);
  const path = save("named.csv", "p_Pa,t_K\n900,280");
  for (const units of ["hPa", "C"]) await expect(readAtmosphere(`${path}#${units}`)).rejects.toThrow(/is not in/);
});

test.each([
  ["low,900,280\nhigh,400,250\nAverage:,650,265", [expect.stringMatching(/line 4 \("Average"\)/)]],
  ["low,900,280\nhigh,400,250\nTotal,1300,530\nother,1,200", [expect.stringMatching(/line 4 \("Total"\)/)]],
  ["mean,900,280\nmean,400,250", []],
  ["low,900,280\nSummit,400,250", []],
])("a summary among the rows %j", async (rows, said) => {
  await readAtmosphere(save("rows.csv", `site,p_hPa,T\n${rows}`));
  expect(warnings).toEqual(said);
});

test.each([
  ["x\n1\n\n3\n", 1],
  ['x\n1\n""\n3\n', 1],
  ["1.0,,3.0", 1],
  ["1\t\t3", 1],
  ["x\n\n1\n# a note\n3\n\n\n", 0],
  ["1.0, 3.0,", 0],
])("the grid %j has %d warnings of an empty cell", async (text, count) => {
  const { values } = await parseAxis(`@${save("grid.csv", text)}`, { name: "x", defaultCount: 2 });
  expect([[...values], warnings.filter((warning) => warning.includes("empty cell")).length]).toEqual([[1, 3], count]);
});

test.each([
  ["a,v,H\n0.5,2,0.1", "real"],
  ["x,y,h,value\n2,0.5,7,0.1", "real"],
  ["u a H(a,u)\n2 0.5 0.1", "real"],
  ["z_re,z_im,w_re,w_im\n2,0.5,0.1,0.3", "complex"],
  ["Re(w),Im(w),Re(z),Im(z)\n0.1,0.3,2,0.5", "complex"],
])("the values %j", async (text, quantity) => {
  const [{ grid, fill }] = await userRoutines({ given: [{ key: "values", text: save("values.csv", text) }], quantity });
  const row = { x: grid.xAt(0), y: grid.ys[0], out: new Float64Array(1) };
  await fill([row]);
  expect([row.x[0], row.y, row.out[0]]).toEqual([2, 0.5, 0.1]);
});

test("every line without a shift is counted", async () => {
  const rows = "5,1,2147,1e-19,0.07,0,0.7\n".repeat(3);
  const { warnings: said } = await readLineList(
    save("lines.csv", `molec_id,local_iso_id,nu,sw,gamma_air,elower,n_air\n${rows}`),
  );
  expect(said).toEqual([expect.stringMatching("no delta_air for 3 lines")]);
});

test("zeros after a bzip2 stream are padding, and anything else is damage", async () => {
  const padded = (tail) =>
    readLineList(save("padded.bz2", Buffer.concat([readFileSync(casePath("one.par.bz2")), tail])));
  expect((await padded(Buffer.alloc(300_000))).lines.count).toBe(1);
  await expect(padded(Buffer.from("\0\0BZh9"))).rejects.toThrow(/damaged/);
});
