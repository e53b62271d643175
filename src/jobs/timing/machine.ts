import { availableParallelism, cpus } from "node:os";
import { counted } from "../../support/numerals.js";

export function processorName(): string {
  return cpus()[0]?.model.trim() || "an unknown processor";
}

export function describeMachine(): string {
  return `${processorName()}, ${counted(availableParallelism(), "core")}, ${process.platform} ${process.arch}, Node.js ${process.versions.node}`;
}
