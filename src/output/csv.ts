import { stringify } from "csv-stringify/sync";
import type { Result } from "./document.js";
import { escapeFormula } from "./escape.js";

export async function* renderCsv({ fields, records }: Result): AsyncGenerator<string> {
  yield stringify([fields]);
  for await (const batch of records) {
    yield stringify(batch, { columns: fields, cast: { string: escapeFormula, number: String } });
  }
}
