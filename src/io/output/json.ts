import type { Result } from "./document.js";

/** JSON has no infinity or NaN, and null would make a failed value look like an absent one. */
function nonFiniteAsText(_key: string, value: unknown): unknown {
  return typeof value === "number" && !Number.isFinite(value) ? String(value) : value;
}

/** An array of records, one a line. */
export async function* renderJson({ fields, records }: Result): AsyncGenerator<string> {
  let separator = "\n";
  yield "[";
  for await (const batch of records) {
    let text = "";
    for (const record of batch) {
      const entries = fields.map((field) => [field, (record as Record<string, unknown>)[field] ?? null]);
      text += `${separator}  ${JSON.stringify(Object.fromEntries(entries), nonFiniteAsText)}`;
      separator = ",\n";
    }
    yield text;
  }
  yield "\n]\n";
}
