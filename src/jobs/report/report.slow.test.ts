import { existsSync, statSync } from "node:fs";
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { lacks, pvoigt, saved, saveRoutine, scratch, succeeds } from "../../testing/run.js";

const NAME = `</title><script>window.hacked = 1</script><img src=x onerror="window.hacked = 1"> & 'co'`;
const onPath = (name) => (process.env.PATH ?? "").split(delimiter).map((folder) => join(folder, name));
const executablePath =
  process.env.CHROMIUM ?? ["chromium", "chromium-browser", "google-chrome"].flatMap(onPath).find(existsSync);

beforeAll(async () => {
  const mine = saveRoutine("mine.mjs", "(x, y) => K(x, y) * 1.01");
  const results = await Promise.all([
    pvoigt("report --time 5 -o all.html"),
    pvoigt("report --time 5 -o own.html --module", mine, "--name", NAME),
  ]);
  expect(results.map(({ status }) => status)).toEqual([0, 0]);
});

test("the report is under 3 MB", () => expect(statSync(join(scratch, "all.html")).size).toBeLessThan(3e6));

test("so is that of a routine whose error is rounding noise", async () => {
  await succeeds(
    "report -o noisy.html -m fast --time 5 --module",
    saveRoutine("noisy.mjs", "(x, y) => Math.fround(K(x, y))"),
  );
  expect(saved("noisy.html")).toContain("largest error around each point");
  expect(statSync(join(scratch, "noisy.html")).size).toBeLessThan(3e6);
});

test("the conclusion agrees with the audit on a maximum that lies between the values of y", async () => {
  const w4 = saveRoutine("w4.mjs", "(x, y) => voigt(x, y, { method: 'humlicek-w4' })");
  await succeeds("report -o w4.html -m fast --time 5 --x 0.1:30 --y 1e-4:100 --tolerance 9.4e-5 --module", w4);
  expect(saved("w4.html")).toMatch(
    /: accuracy.*largest error is 9.63e-5.*w4.mjs<.td><td[^>]*>yes<.td><td[^>]*>9.63e-05/s,
  );
});

test("several routines get a heading each, and a formula is no more accurate than itself", async () => {
  const coded = (method) => saveRoutine(`${method}.mjs`, `(x, y) => voigt(x, y, { method: '${method}' }) * (1 + 1e-9)`);
  const flags = "report -o two.html -m matveev --time 5 --x 0:10 --y 0.1";
  await succeeds(flags, "--module", coded("matveev"), "--module", coded("liu"));
  expect(saved("two.html")).toMatch(
    /<h3>matveev.mjs<.h3>.*none is more accurate than matveev.mjs.*<h3>liu.mjs<.h3>.*1 is more accurate than liu.mjs/s,
  );
});

test("a command without times gets a report that says so", async () => {
  await succeeds("report -o command.html --x 1:5 --y 1 -m fast --time 5 --exec", "sed 's/.*/0.1/'");
  expect(saved("command.html")).toMatch("gave no time of its own");
});

describe.skipIf(lacks(executablePath, "Chromium (put it on PATH, or set CHROMIUM)"))("in Chromium", () => {
  const browsers = [];
  beforeAll(async () => {
    const args = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"];
    browsers.push(await chromium.launch({ executablePath, args }));
  });
  afterAll(() => browsers[0]?.close());

  async function opened(name, width = 1000) {
    const page = await browsers[0].newPage({ viewport: { width, height: 800 } });
    const events = [];
    page.on("request", (request) => events.push(request.url()));
    page.on("console", (message) => events.push(message.text()));
    const url = pathToFileURL(join(scratch, name)).href;
    await page.goto(url);
    expect(events).toEqual([url]);
    return page;
  }

  test("it opens with its conclusion, requests nothing, and says how it was made", async () => {
    const page = await opened("all.html");
    expect(await page.locator("section").first().innerText()).toMatch(
      /^Conclusion.*No pseudo-Voigt formula.*matveev.*2\.71 %/s,
    );
    expect(await page.locator("figure").count()).toBe(6);
    expect(await page.locator("#claims tbody tr").count()).toBe(27);
    expect(await page.locator("#provenance").innerText()).toMatch(
      /pvoigt \d.*Node\.js.*pvoigt report --time 5 -o all\.html/s,
    );
  });

  test.each(["all.html", "own.html"])("%s fits a phone and a printed page", async (name) => {
    const phone = await opened(name, 360);
    expect(await phone.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
    const paper = await opened(name, 680);
    await paper.emulateMedia({ media: "print" });
    expect(await paper.evaluate(() => document.documentElement.scrollWidth)).toBe(680);
  });

  test.each(["all.html", "own.html"])("no label in %s is clipped or overlaps another", async (name) => {
    const faults = await (await opened(name)).evaluate(() =>
      [...document.querySelectorAll("svg")].flatMap((svg) => {
        const frame = svg.getBoundingClientRect();
        const boxes = [...svg.querySelectorAll("text")].map((text) => [text.textContent, text.getBoundingClientRect()]);
        const overlap = (a, b) =>
          Math.min(a.right, b.right) - Math.max(a.left, b.left) > 1 &&
          Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 2;
        const isClipped = (box) =>
          box.left < frame.left || box.right > frame.right || box.top < frame.top || box.bottom > frame.bottom;
        return boxes
          .filter(([, box], i) => isClipped(box) || boxes.slice(0, i).some(([, other]) => overlap(box, other)))
          .map(([text]) => text);
      }),
    );
    expect(faults).toEqual([]);
  });

  test("a name full of markup stays text", async () => {
    const page = await opened("own.html");
    expect(await page.locator("h1").innerText()).toContain(NAME);
    expect(await page.locator("script, img").count()).toBe(0);
    expect(await page.locator("#conclusion").innerText()).toMatch(
      /fails 3 of 8 checks .*: accuracy, normalization and convention.*1.01 times.*fails no check/s,
    );
  });
});
