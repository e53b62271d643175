import { type Command, Option } from "commander";

export type Format = "table" | "csv" | "json" | "markdown" | "junit" | "svg" | "png" | "html";

export interface OutputOptions {
  format?: Format;
  output?: string;
}

export const RECORD_FORMATS: Format[] = ["table", "csv", "json", "markdown"];
export const VERDICT_FORMATS: Format[] = [...RECORD_FORMATS, "junit"];
export const EXTENSIONS: Record<Format, string[]> = {
  table: [".txt"],
  csv: [".csv"],
  json: [".json"],
  markdown: [".md", ".markdown"],
  junit: [".xml"],
  svg: [".svg"],
  png: [".png"],
  html: [".html", ".htm"],
};

export function addOutputOptions(command: Command, formats: Format[] = RECORD_FORMATS): void {
  const extensions = formats.map((format) => EXTENSIONS[format][0]).join(" ");
  command
    .optionsGroup("Output:")
    .addOption(new Option("--format <format>", `output format (default: ${formats[0]})`).choices(formats))
    .option("-o, --output <file>", `write to a file, whose extension sets the format: ${extensions}`);
}
