/* The exported functions on arrays with a y for each point, for arrays.py to time. -DWITH_CERF adds libcerf. */
#include "pvoigt.h"

#define ON_ARRAYS(name) void name(size_t n, const double *x, const double *y, double *re, double *im)

ON_ARRAYS(faddeeva_array) { pvoigt_faddeeva_array(n, x, y, re, im); }

ON_ARRAYS(faddeeva_loop) {
  for (size_t i = 0; i < n; i++) pvoigt_faddeeva(x[i], y[i], re + i, im + i);
}

ON_ARRAYS(fast_array) { (void)im, pvoigt_fast_array(n, x, y, re); }

ON_ARRAYS(fast_row) { (void)im, pvoigt_fast_row(n, x, y[0], re); }

#ifdef WITH_CERF
#include <cerf.h>
#include <complex.h>

ON_ARRAYS(libcerf) {
  for (size_t i = 0; i < n; i++) {
    const double complex w = w_of_z(x[i] + I * y[i]);
    re[i] = creal(w), im[i] = cimag(w);
  }
}
#endif
