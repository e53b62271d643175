import { stringify } from "csv-stringify/sync";
import type { Result } from "./document.js";
import { escapeFormula } from "./escape.js";

/** Numbers never need quotes, and a spectrum has too many of them to go through the general writer. */
function numericLines(batch: Record<string, unknown>[], fields: string[]): string | undefined {
  let text = "";
  for (const record of batch) {
    for (let i = 0; i < fields.length; i++) {
      const value = record[fields[i]];
      if (typeof value !== "number") return undefined;
      text += i + 1 < fields.length ? `${value},` : `${value}\n`;
    }
  }
  return text;
}

export async function* renderCsv({ fields, records }: Result): AsyncGenerator<string> {
  yield stringify([fields]);
  for await (const batch of records) {
    yield numericLines(batch as Record<string, unknown>[], fields) ??
      stringify(batch, { columns: fields, cast: { string: escapeFormula, number: String } });
  }
}
