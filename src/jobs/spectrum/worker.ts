import { type BuiltIn, type Setup, sumLines, type Task } from "./sum.js";

/** The setup's arrays are shared, so sending it with every task copies nothing. */
export default function run([setup, method, task]: [Setup, BuiltIn, Task]): Float64Array {
  return sumLines(setup, method, task);
}
