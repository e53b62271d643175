import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { succeeds } from "./run.js";

const PAGES = [
  "README.md",
  ...readdirSync("docs")
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];
const flagsIn = (text) => text.match(/--[a-z][a-z-]*/g);

const anchorsOf = (page) =>
  [...readFileSync(page, "utf8").matchAll(/^#+ (.*)/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );

test.each(PAGES)("every link in %s leads to a file, and to a heading there", (page) => {
  for (const [link, file, anchor] of readFileSync(page, "utf8").matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)) {
    const target = file ? join(dirname(page), file) : page;
    expect(existsSync(target) && (!anchor || anchorsOf(target).includes(anchor)), link).toBe(true);
  }
});

test("every command and flag is in the manual", async () => {
  const manual = PAGES.map((page) => readFileSync(page, "utf8")).join();
  const commands = [...(await succeeds("--help")).stdout.matchAll(/^ {2}([a-z]+) \[options\]/gm)].map(
    ([, name]) => name,
  );
  expect(commands).toHaveLength(13);
  for (const command of commands) {
    expect(manual).toContain(`pvoigt ${command}`);
    const help = (await succeeds(`${command} --help`)).stdout;
    expect(help).toMatch(new RegExp(`Examples:\\n(  pvoigt ${command}.*\\n)+$`));
    expect(
      flagsIn(help).filter((flag) => !flagsIn(manual).includes(flag)),
      command,
    ).toEqual([]);
  }
});
