import { type Setup, sumLines, type Task } from "./sum.js";

/** The setup's arrays are shared, so sending it with every task copies nothing. */
export default function run([setup, task]: [Setup, Task]): Float64Array {
  return sumLines(setup, task);
}
