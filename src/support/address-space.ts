import { readFileSync } from "node:fs";

/** The bytes of address space that `ulimit -v` still leaves. Only Linux tells. */
export function freeAddressSpace(): number {
  try {
    const limit = /^Max address space\s+(\d+)/m.exec(readFileSync("/proc/self/limits", "utf8"))?.[1];
    if (!limit) return Infinity;
    return Number(limit) - 1024 * Number(/^VmSize:\s+(\d+)/m.exec(readFileSync("/proc/self/status", "utf8"))?.[1]);
  } catch {
    return Infinity;
  }
}
