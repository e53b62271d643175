import type { TestSuite } from "./junit.js";

export type Batches<T> = Iterable<T[]> | AsyncIterable<T[]>;

export interface Column {
  title: string;
  /** Text is set left and numbers right. Prose may wrap; a status may be coloured. */
  kind: "text" | "number" | "prose" | "status";
}

export interface TableBlock {
  columns: Column[];
  rows: Batches<string[]>;
  /** Sets apart the rows that differ in their first cell. */
  grouped?: boolean;
}

/** A paragraph, a line to paste, a list or a table. The terminal, Markdown and the report all render the same blocks. */
export type Block = string | { code: string } | { items: string[] } | TableBlock;

/** What a command found. A renderer reads either the records or the blocks, so both may draw on one stream. */
export interface Result {
  fields: string[];
  records: Batches<object>;
  blocks: Iterable<Block> | AsyncIterable<Block>;
  /** For a command that gives a verdict. */
  suite?: TestSuite;
}

/** A column's title and kind, and how a record fills it. */
export type ColumnView<R> = [title: string, kind: Column["kind"], cell: (record: R) => string];

export function streamedTable<R>(batches: Batches<R>, views: ColumnView<R>[]): TableBlock {
  const rows = {
    async *[Symbol.asyncIterator](): AsyncGenerator<string[][]> {
      for await (const batch of batches) yield batch.map((record) => views.map(([, , cell]) => cell(record)));
    },
  };
  return { columns: views.map(([title, kind]) => ({ title, kind })), rows };
}

export function table<R>(records: R[], views: ColumnView<R>[]): TableBlock {
  return streamedTable([records], views);
}
