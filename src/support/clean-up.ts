const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT"] as const;
const PAUSE_EVERY_MS = 50;

const pending = new Set<() => void>();
let lastPause = 0;

/** Runs whatever is still to be cleaned up, the latest first. */
export function cleanUpNow(): void {
  for (const cleanUp of [...pending].reverse()) cleanUp();
  pending.clear();
  listen("off");
}

function onSignal(signal: NodeJS.Signals): void {
  cleanUpNow();
  // Raised again, SIGQUIT would leave a core dump.
  if (signal === "SIGQUIT") process.exit(128 + 3);
  process.kill(process.pid, signal);
}

function listen(action: "on" | "off"): void {
  process[action]("exit", cleanUpNow);
  for (const signal of SIGNALS) process[action](signal, onSignal);
}

/**
 * Runs `cleanUp` if the process ends or is interrupted before the returned function is called. Signals are caught
 * only meanwhile, since a handler cannot interrupt a long computation.
 */
export function whenInterrupted(cleanUp: () => void): () => void {
  if (pending.size === 0) listen("on");
  pending.add(cleanUp);
  return () => {
    if (pending.delete(cleanUp) && pending.size === 0) listen("off");
  };
}

/** Whether a caught signal may have waited long enough. Long loops ask this, and then `await pause()`. */
export function isPauseDue(): boolean {
  return pending.size > 0 && Date.now() - lastPause > PAUSE_EVERY_MS;
}

/** Lets a signal's handler run. Awaiting a settled promise would not. */
export async function pause(): Promise<void> {
  await new Promise((resolve) => setImmediate(resolve));
  lastPause = Date.now();
}
