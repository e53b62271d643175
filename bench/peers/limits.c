/* Two measures for the exported rows: a loop that only divides, and the scalar w that most codes use. */
#include <complex.h>
#include <math.h>
#include <stddef.h>

/* One division a point, which no fraction can do without. */
void bare_row(size_t n, const double *restrict x, double y, double *restrict k) {
  const double height = 0.5641895835477563 * y;
  for (size_t i = 0; i < n; i++) k[i] = height / (x[i] * x[i] + y * y);
}

static inline double complex horner(const double *c, int count, double complex t) {
  double complex sum = c[count - 1];
  for (int i = count - 2; i >= 0; i--) sum = sum * t + c[i];
  return sum;
}

/* Humlicek's (1982) four regions, with t = y - ix. */
static inline double complex w4(double x, double y) {
  static const double top_3[] = {16.4955, 20.20933, 11.96482, 3.778987, 0.5642236};
  static const double bottom_3[] = {16.4955, 38.82363, 39.27121, 21.69274, 6.699398, 1};
  static const double top_4[] = {36183.31, 3321.9905, 1540.787, 219.0313, 35.76683, 1.320522, 0.56419};
  static const double bottom_4[] = {32066.6, 24322.84, 9022.228, 2186.181, 364.2191, 61.57037, 1.841439, 1};
  const double complex t = y - I * x, u = t * t;
  if (fabs(x) + y >= 15) return 0.5641896 * t / (0.5 + u);
  if (fabs(x) + y >= 5.5) return t * (1.410474 + 0.5641896 * u) / (0.75 + u * (3 + u));
  if (y >= 0.195 * fabs(x) - 0.176) return horner(top_3, 5, t) / horner(bottom_3, 6, t);
  return cexp(u) - t * horner(top_4, 7, -u) / horner(bottom_4, 8, -u);
}
