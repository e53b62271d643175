import { describe, expect, test } from "vitest";
import { dataPath, lacksData } from "../../../testing/run.js";
import { readLineList } from "./line-list.js";

describe.skipIf(lacksData())("real files", () => {
  test.each([
    ["line-lists/co_2000-2300_lf.par", 573],
    ["line-lists/h2o_0-10_crlf.par", 122],
    ["line-lists/h2o_hitran96_100char.par", 1650],
    ["line-lists/CO.data", 1344],
    ["line-lists/co2_560-710_iso0AB.par", 806],
    ["line-lists/co2_co_6330-6345.csv", 428],
    ["hno3/hno3_mytran98_6-27_all5849.par", 5849],
    ["hno3/substitute_clo_hitran2012_6-27.par", 2448],
  ])("%s has %i lines", async (path, count) => expect((await readLineList(dataPath(path))).lines.count).toBe(count));

  test("the list whose last record is cut off says so", async () => {
    const path = dataPath("line-lists/co_li2015_3digit_exponent.par");
    await expect(readLineList(path)).rejects.toThrow("line 2237");
    expect((await readLineList(path, { skipBadLines: true })).lines.count).toBe(2236);
  });
});
