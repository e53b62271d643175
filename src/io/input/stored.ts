import * as v from "valibot";
import { InputError, messageOf } from "../../support/input-error.js";

/** A kind of JSON file that users keep. */
export interface StoredFormat {
  name: string;
  /** The newest one. */
  version: number;
  noun: string;
  remedy: string;
}

export function unusable({ noun, remedy }: StoredFormat, path: string, cause: string): InputError {
  return new InputError(`${path} is not a usable ${noun}: ${cause}; ${remedy}`);
}

/** The content of such a file, checked against the schema of its version. */
export function readStored<Schema extends v.GenericSchema>(
  text: string,
  path: string,
  format: StoredFormat,
  schemaOf: (version: number) => Schema,
): v.InferOutput<Schema> {
  if (text.trim() === "") throw unusable(format, path, "it is empty");
  let data: unknown;
  try {
    data = JSON.parse(text);
  } catch (error) {
    throw unusable(format, path, `it is not JSON (${messageOf(error)})`);
  }
  const validated = <Some extends v.GenericSchema>(schema: Some): v.InferOutput<Some> => {
    const result = v.safeParse(schema, data, { abortEarly: true });
    if (result.success) return result.output;
    const [issue] = result.issues;
    const place = v.getDotPath(issue) ?? "its content";
    throw unusable(
      format,
      path,
      issue.expected === "never" ? `the key ${place} is unknown` : `${place} is wrong (${issue.message})`,
    );
  };
  const { version } = validated(
    v.object({ format: v.literal(format.name), version: v.pipe(v.number(), v.integer(), v.minValue(1)) }),
  );
  if (version > format.version)
    throw new InputError(
      `${path} has the newer format version ${version}, and this pvoigt reads ${format.version}; upgrade pvoigt`,
    );
  return validated(schemaOf(version));
}
