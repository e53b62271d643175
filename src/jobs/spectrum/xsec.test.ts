import { beforeAll, expect, test } from "vitest";
import { hitranRecord } from "../../testing/hitran.js";
import { expectRefusal, pvoigt, records, save, saved, saveRoutine, succeeds } from "../../testing/run.js";

const spectrum = async (...args) => (await records(...args)).map((row) => row.cross_section);

beforeAll(() => {
  save("one.par", hitranRecord());
  save("two.par", [hitranRecord(), hitranRecord({ isotopologue: "2" })].join("\n"));
  save("many.par", Array.from({ length: 9000 }, (_line, i) => hitranRecord({ position: 2100 + i / 100 })).join("\n"));
});

test("at high pressure a line is a shifted Lorentzian, and at none a Gaussian", async () => {
  const [peak] = await spectrum("xsec one.par --pressure 100atm --nu 2143");
  expect(peak).toBeNear(4.5e-19 / (Math.PI * 6.25), 1e-6);
  const sigma = (2143.25 / 299792458) * Math.sqrt((1.380649e-23 * 296) / (27.994915 * 1.6605390666e-27));
  expect((await spectrum("xsec one.par --pressure 0Pa --nu 2143.25"))[0]).toBeNear(
    4.5e-19 / (sigma * Math.sqrt(2 * Math.PI)),
    1e-6,
  );
});

test("the result has the same bits for any count of threads", async () => {
  const on = (threads) =>
    pvoigt(`xsec many.par --nu lin:2140:2150:4099 --temperature 250 --format csv --threads ${threads}`);
  const one = await on(1);
  expect(one.stdout).toMatch(/^pressure_hpa,temperature_k,wavenumber,cross_section\n1013.25,250,2140,\d/);
  expect((await on(3)).stdout).toBe(one.stdout);
});

test.each(["fast", "hum1wei24", "weideman24", "zpf16h", "kielkopf", "matveev"])(
  "%s sums the same on both back ends, with a cutoff",
  async (method) => {
    const on = (backend) =>
      spectrum(`xsec many.par --nu lin:2140:2141:101 --pressure 1hPa --cutoff 0.205 -m ${method} --backend ${backend}`);
    expect(await on("simd")).toEqual((await on("js")).map((value) => expect.toBeNear(value, 1e-12)));
  },
);

test("the tree has the same bits for any count of threads, and is the default where it pays", async () => {
  save(
    "more.par",
    Array.from({ length: 40_000 }, (_line, i) => hitranRecord({ position: 2100 + ((i * 7919) % 40_000) / 400 })).join(
      "\n",
    ),
  );
  const on = (flags) => spectrum(`xsec more.par --nu lin:2140:2150:5001 --pressure 10hPa ${flags}`);
  const [tree, direct] = [await on("--sum tree --threads 1"), await on("--sum direct -m reference")];
  expect(await on("--threads 3")).toEqual(tree);
  expect(tree).toEqual(direct.map((value) => expect.toBeNear(value, 1e-6)));
});

test.each(["direct", "tree"])(
  "a user's profile gives its error in the %s sum, against the uncut reference",
  async (sum) => {
    const mine = saveRoutine("mine.mjs", "(x, s, g) => (s < 0.01 ? 1.02 : 9) * V(x, s, g)");
    const rows = await records(
      `xsec two.par --nu lin:2142:2145:601 --errors --sum ${sum} --cutoff 1.5 --convention sigma --module`,
      mine,
    );
    expect([rows[300].rel_error, rows[600].rel_error]).toEqual([expect.toBeNear(0.02, 1e-5), 1]);
    expect(rows[600].reference).toBeGreaterThan(0);
  },
);

test("the largest error is told and drawn, and a pipe has its limit", async () => {
  expect((await succeeds("xsec one.par --nu 2143:2144 --errors -m thompson -o errors.svg")).stderr).toMatch(
    /^The largest relative error is/,
  );
  expect(saved("errors.svg")).toMatch("relative error");
  await expectRefusal(/over the limit of 2e8; use --sum tree/, "xsec many.par --nu lin:2140:2150:1e5 --exec cat");
});

test("a cutoff drops the far wing only, on a grid in any order", async () => {
  const grid = "--nu 2145,2143.5,2140,2143,2143.5";
  const whole = await spectrum(`xsec one.par ${grid}`);
  expect(await spectrum(`xsec one.par ${grid} --cutoff 1`)).toEqual([0, whole[1], 0, whole[3], whole[1]]);
  expect(whole[0]).toBeGreaterThan(whole[2]);
});

test("a user's partition sums scale the result, and serve beyond the fits", async () => {
  const withPower = async (power) => {
    save("q.txt", [100, 300, 5000].map((kelvin) => `${kelvin} ${kelvin ** power}`).join("\n"));
    return (await spectrum("xsec one.par --nu 2143 --temperature 4000 --partition q.txt"))[0];
  };
  expect((await withPower(1)) / (await withPower(2))).toBeNear(4000 / 296, 1e-12);
  await expectRefusal(/does not say which/, "xsec two.par --nu 2143 --partition q.txt");
  expect(await spectrum("xsec two.par --nu 2143 --molecule co:1")).toEqual(await spectrum("xsec one.par --nu 2143"));
});

test("it warns only of a grid that cannot resolve the lines", async () => {
  expect((await succeeds("xsec one.par --nu lin:2140:2150:11")).stderr).toMatch("cannot resolve");
  expect((await succeeds("xsec one.par --nu lin:2140:2150:1001")).stderr).toBe("");
});

test("without a file it says that the lines are synthetic, and it draws", async () => {
  expect((await succeeds("xsec --nu 16:17 -o spectrum.svg")).stderr).toMatch("synthetic");
  expect(saved("spectrum.svg")).toMatch(/synthetic.*cm²\/molecule/s);
});

test.each([
  [/--pressure.*no unit/, "--pressure 1"],
  [/--pressure.*no known unit/, "--pressure 1Mbar"],
  [/--temperature/, "--temperature 0"],
  [/70 to 3000 K/, "--temperature 5000"],
  [/--atmosphere sets/, "--atmosphere us-standard --pressure 1atm"],
  [/--threads/, "--threads 0"],
  [/a picture shows one spectrum/, "--method fast,liu,ida -o three.svg"],
])("%s answers %s", (message, flags) => expectRefusal(message, `xsec one.par --nu 2143 ${flags}`));
