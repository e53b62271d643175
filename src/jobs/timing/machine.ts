import { availableParallelism, cpus } from "node:os";
import { counted } from "../../support/numerals.js";

export function describeMachine(): string {
  const processor = cpus()[0]?.model.trim() || "unknown processor";
  return `${processor}, ${counted(availableParallelism(), "core")}, ${process.platform} ${process.arch}, Node.js ${process.versions.node}`;
}
