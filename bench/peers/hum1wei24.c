/* hum1wei24 as pvoigt computes it, in loops that the compiler can vectorize: the limit for native code. */
#include <math.h>
#include <stddef.h>

enum { TERMS = 24, BLOCK = 64 };
static const double INVERSE_SQRT_PI = 0.5641895835477563;
static double length, series[TERMS];

__attribute__((constructor)) static void derive_series(void) {
  length = sqrt(TERMS / sqrt(2));
  for (int k = 1 - 2 * TERMS; k < 2 * TERMS; k++) {
    const double angle = k * M_PI / (2 * TERMS), t = length * tan(angle / 2);
    for (int n = 0; n < TERMS; n++) series[n] += (length * length + t * t) * exp(-t * t) * cos((n + 1) * angle) / (4 * TERMS);
  }
}

static inline double wing(double x, double y) {
  const double size = x * x + y * y;
  return INVERSE_SQRT_PI * y * (size + 0.5) / ((size - 0.5) * (size - 0.5) + 2 * y * y);
}

static inline double core(double x, double y) {
  const double inverse = 1 / ((length + y) * (length + y) + x * x), a = (length + y) * inverse, b = x * inverse;
  const double re = 2 * length * a - 1, im = 2 * length * b, modulus = re * re + im * im;
  double newer = series[TERMS - 1], older = 0;
#pragma GCC unroll 24
  for (int n = TERMS - 2; n > 0; n--) {
    const double next = series[n] - modulus * older + 2 * re * newer;
    older = newer;
    newer = next;
  }
  return INVERSE_SQRT_PI * a + 2 * ((a * a - b * b) * (series[0] - modulus * older + re * newer) - 2 * a * b * im * newer);
}

void voigt_row(size_t count, const double *restrict x, double y, double *restrict k) {
  for (size_t first = 0; first < count; first += BLOCK) {
    const size_t end = first + BLOCK < count ? first + BLOCK : count;
    size_t inside = 0;
    for (size_t i = first; i < end; i++) inside += fabs(x[i]) + y < 15;
    if (inside == 0) {
      for (size_t i = first; i < end; i++) k[i] = wing(x[i], y);
      continue;
    }
    for (size_t i = first; i < end; i++) k[i] = core(x[i], y);
    for (size_t i = first; inside < end - first && i < end; i++) {
      if (fabs(x[i]) + y >= 15) k[i] = wing(x[i], y);
    }
  }
}
