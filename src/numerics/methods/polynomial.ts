/** c₀ + c₁v + c₂v² + … */
export function polynomial(coefficients: ArrayLike<number>, v: number): number {
  let sum = 0;
  for (let k = coefficients.length - 1; k >= 0; k--) sum = sum * v + coefficients[k];
  return sum;
}

/** The real and imaginary parts that the two functions below leave for their caller. */
export const result = new Float64Array(2);

/** A real polynomial at a complex point, by Horner's rule. */
export function complexPolynomial(coefficients: ArrayLike<number>, re: number, im: number): void {
  let sumRe = 0;
  let sumIm = 0;
  for (let k = coefficients.length - 1; k >= 0; k--) {
    const nextRe = sumRe * re - sumIm * im + coefficients[k];
    sumIm = sumRe * im + sumIm * re;
    sumRe = nextRe;
  }
  result[0] = sumRe;
  result[1] = sumIm;
}

/** The quotient of two real polynomials at a complex point. */
export function complexFraction(top: ArrayLike<number>, bottom: ArrayLike<number>, re: number, im: number): void {
  complexPolynomial(top, re, im);
  const topRe = result[0];
  const topIm = result[1];
  complexPolynomial(bottom, re, im);
  const bottomRe = result[0];
  const bottomIm = result[1];
  const size = bottomRe * bottomRe + bottomIm * bottomIm;
  result[0] = (topRe * bottomRe + topIm * bottomIm) / size;
  result[1] = (topIm * bottomRe - topRe * bottomIm) / size;
}
