#include <cerf.h>
#include <stddef.h>

void voigt_row(size_t count, const double *x, double y, double *k) {
  for (size_t i = 0; i < count; i++) k[i] = re_w_of_z(x[i], y);
}
