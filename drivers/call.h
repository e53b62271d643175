/* What the generated call needs. It comes after the user's code, so that it cannot disturb that. */
#include <math.h>
#include <stddef.h>

/* Evaluates the call along one row, and returns whether its results are complex. */
int pvoigt_row(size_t n, double *pvoigt_at, const double *pvoigt_fixed, double *pvoigt_re, double *pvoigt_im);

#ifdef __cplusplus
#include <complex>

inline int pvoigt_store(double value, double *re, double *) {
  *re = value;
  return 0;
}

template <typename Real> int pvoigt_store(const std::complex<Real> &value, double *re, double *im) {
  *re = static_cast<double>(value.real());
  *im = static_cast<double>(value.imag());
  return 1;
}

#define PVOIGT_STORE(call) pvoigt_is_complex = pvoigt_store(call, pvoigt_re + pvoigt_i, pvoigt_im + pvoigt_i)
#else
#include <complex.h>

/* Adding a complex number doubles the size of a real one only. Nothing inside sizeof is evaluated. */
#define PVOIGT_STORE(call)                                                                  \
  const double _Complex pvoigt_value = call;                                                \
  pvoigt_is_complex = sizeof(call + 0.0f) == sizeof(call + (float _Complex)0);              \
  pvoigt_re[pvoigt_i] = creal(pvoigt_value);                                                \
  if (pvoigt_is_complex) pvoigt_im[pvoigt_i] = cimag(pvoigt_value)
#endif
