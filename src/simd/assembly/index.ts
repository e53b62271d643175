import { Fast, Weideman, Zpf16h } from "./kernels/fast";
import { Kielkopf, Matveev } from "./mixtures";
import { Accumulate, Evaluate, sweep } from "./sweep";

export function kielkopf(start: i32, end: i32): void {
  sweep<Kielkopf, Evaluate>(start, end);
}

export function kielkopfAdd(start: i32, end: i32): void {
  sweep<Kielkopf, Accumulate>(start, end);
}

export function matveev(start: i32, end: i32): void {
  sweep<Matveev, Evaluate>(start, end);
}

export function matveevAdd(start: i32, end: i32): void {
  sweep<Matveev, Accumulate>(start, end);
}

export function weideman(start: i32, end: i32): void {
  sweep<Weideman, Evaluate>(start, end);
}

export function weidemanAdd(start: i32, end: i32): void {
  sweep<Weideman, Accumulate>(start, end);
}

export function zpf16h(start: i32, end: i32): void {
  sweep<Zpf16h, Evaluate>(start, end);
}

export function zpf16hAdd(start: i32, end: i32): void {
  sweep<Zpf16h, Accumulate>(start, end);
}

export function fast(start: i32, end: i32): void {
  sweep<Fast, Evaluate>(start, end);
}

export function fastAdd(start: i32, end: i32): void {
  sweep<Fast, Accumulate>(start, end);
}
