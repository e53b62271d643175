import type { Command } from "commander";
import { table } from "../../io/output/document.js";
import { describeDomain } from "../../numerics/methods/method.js";
import { backendsOf, registry } from "../../numerics/methods/registry.js";
import { errorInWords, listed } from "../../support/numerals.js";
import { EXIT, type ExitCode, type Invocation } from "../command.js";
import { openDestination } from "../destination.js";
import { addOutputOptions, type OutputOptions } from "../options/output.js";

export const EXAMPLES = ["", "--format csv"];

export async function run({ command, terminal }: Invocation): Promise<ExitCode> {
  const options = command.opts<OutputOptions>();
  const destination = await openDestination(options, terminal);
  const records = registry.map((method) => ({
    ...method,
    method: method.name,
    domain: describeDomain(method),
    backends: backendsOf(method).join(" "),
    gives: method.complex ? "w" : "K",
    derivative_error: method.slopeError ?? null,
  }));
  const slopes = records.flatMap(({ name, slopeError }) =>
    slopeError ? `${name} to ${errorInWords(slopeError)}` : [],
  );
  await destination.send({
    fields: ["method", "family", "backends", "source", "domain", "gives", "derivative_error"],
    records: [records],
    blocks: [
      table(records, [
        ["method", "text", (record) => record.method],
        ["back ends", "text", (record) => record.backends],
        ["gives", "text", (record) => record.gives],
        ["domain: error", "prose", (record) => record.domain],
        ["source", "prose", (record) => record.source],
      ]),
      `Errors are relative. The pseudo-Voigt methods are ${listed(records.flatMap(({ name, family }) => (family === "pseudo-voigt" && !name.includes("-") ? name : [])))}, with their versions.`,
      `A method that gives w gives ∂K/∂x and ∂K/∂y too; for |x| ≤ 1e5 and y ≤ 1e4, ${listed(slopes)}.`,
    ],
  });
  return EXIT.fine;
}

export function define(command: Command): void {
  command.description("list the built-in methods");
  addOutputOptions(command);
}
