import type { Command } from "commander";
import { describeDomain } from "../../methods/method.js";
import { backendsOf, registry } from "../../methods/registry.js";
import { table } from "../../output/document.js";
import { openDestination } from "../destination.js";
import { addOutputOptions, type OutputOptions } from "../options/output.js";

export const EXAMPLES = ["", "--format csv"];

async function run(options: OutputOptions): Promise<void> {
  const destination = await openDestination(options);
  const records = registry.map((method) => ({
    ...method,
    method: method.name,
    domain: describeDomain(method),
    backends: backendsOf(method).join(" "),
  }));
  await destination.send({
    fields: ["method", "family", "backends", "source", "domain"],
    records: [records],
    blocks: [
      table(records, [
        ["method", "text", (record) => record.method],
        ["family", "text", (record) => record.family],
        ["back ends", "text", (record) => record.backends],
        ["source", "text", (record) => record.source],
        ["domain: relative error", "prose", (record) => record.domain],
      ]),
    ],
  });
}

export function define(command: Command): void {
  command.description("list the built-in methods").action(run);
  addOutputOptions(command);
}
