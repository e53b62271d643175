/** Is told of further steps as they are done. */
export type Progress = (steps: number) => void;

/** Whoever shows what jobs have to say while they run. Jobs never print. */
export interface Watcher {
  warn(message: string): void;
  /** For what is worth knowing, though nothing is wrong. */
  note(message: string): void;
  startProgress(label: string, total: number): Progress;
}

let watcher: Watcher | undefined;

export function watchWith(given: Watcher): void {
  watcher = given;
}

export function warn(message: string): void {
  watcher?.warn(message);
}

export function note(message: string): void {
  watcher?.note(message);
}

export function startProgress(label: string, total: number): Progress {
  return watcher?.startProgress(label, total) ?? (() => {});
}
