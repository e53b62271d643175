// The factor by which a routine's values are a multiple of a model's. Points where the model is NaN are left out.

/** By least squares. */
export function bestFactor(values: ArrayLike<number>, model: ArrayLike<number>): number {
  let [product, square] = [0, 0];
  for (let i = 0; i < model.length; i++) {
    if (Number.isNaN(model[i])) continue;
    product += values[i] * model[i];
    square += model[i] * model[i];
  }
  return product / square;
}

/**
 * The largest difference that a factor leaves, as a fraction of the highest value that the model speaks of: one that
 * leaves out the peak must not fit for that alone. Infinite if it speaks of under a third of the points.
 */
export function misfitOf(values: ArrayLike<number>, model: ArrayLike<number>, factor: number): number {
  let [largest, highest, count] = [0, 0, 0];
  for (let i = 0; i < model.length; i++) {
    if (Number.isNaN(model[i])) continue;
    largest = Math.max(largest, Math.abs(values[i] - factor * model[i]));
    highest = Math.max(highest, Math.abs(values[i]));
    count++;
  }
  return 3 * count >= model.length && largest / highest >= 0 ? largest / highest : Infinity;
}
