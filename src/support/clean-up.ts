const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
const pending = new Set<() => void>();

function runAll(): void {
  for (const cleanUp of pending) cleanUp();
}

function onSignal(signal: NodeJS.Signals): void {
  runAll();
  listen("off");
  process.kill(process.pid, signal);
}

function listen(action: "on" | "off"): void {
  process[action]("exit", runAll);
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
