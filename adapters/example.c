/* A routine for adapter.c to call: Whiting's mixture without its correction. Put yours here. */
#include <math.h>
#include <stddef.h>

void voigt_row(size_t count, const double *x, double y, double *k) {
  const double half_width = y / 2 + sqrt(y * y / 4 + log(2));
  const double weight = y / half_width;
  const double peak = exp(y * y) * erfc(y); /* This overflows for large y, as `pvoigt audit` will tell you. */
  for (size_t i = 0; i < count; i++) {
    const double u = x[i] * x[i] / (half_width * half_width);
    k[i] = peak * ((1 - weight) * exp2(-u) + weight / (1 + u));
  }
}
