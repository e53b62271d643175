/* Lets pvoigt judge a C routine. Link it with a file that defines voigt_row:
 *   cc -O2 adapter.c example.c -lm -o voigt && pvoigt errors --exec ./voigt
 */
#define _POSIX_C_SOURCE 199309L
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

/* Writes K(x[i], y) to k[i]. */
void voigt_row(size_t count, const double *x, double y, double *k);

static double now(void) {
  struct timespec clock;
  clock_gettime(CLOCK_MONOTONIC, &clock);
  return clock.tv_sec + 1e-9 * clock.tv_nsec;
}

static void *resized(void *array, size_t bytes) {
  array = realloc(array, bytes);
  if (!array) {
    perror("adapter");
    exit(1);
  }
  return array;
}

static void evaluate(size_t rows, const size_t *starts, const double *x, const double *y, double *k) {
  for (size_t r = 0; r < rows; r++) voigt_row(starts[r + 1] - starts[r], x + starts[r], y[r], k + starts[r]);
}

int main(void) {
  double *x = NULL, *y = NULL, *k = NULL, next_x, next_y;
  size_t *starts = NULL, count = 0, rows = 0, capacity = 0;
  while (scanf("%lf %lf", &next_x, &next_y) == 2) {
    if (count == capacity) {
      capacity = 2 * capacity + 1024;
      x = resized(x, capacity * sizeof *x);
      k = resized(k, capacity * sizeof *k);
      y = resized(y, capacity * sizeof *y);
      starts = resized(starts, (capacity + 1) * sizeof *starts);
    }
    /* Neighbouring lines with the same y make one row. */
    if (rows == 0 || next_y != y[rows - 1]) {
      starts[rows] = count;
      y[rows++] = next_y;
    }
    x[count++] = next_x;
    starts[rows] = count;
  }

  /* This first pass is not timed, since it may fill tables. */
  evaluate(rows, starts, x, y, k);
  for (size_t i = 0; i < count; i++) printf("%.17g\n", k[i]);

  const char *budget = getenv("PVOIGT_TIME");
  const double end = now() + (budget ? atof(budget) : 0);
  for (double start; (start = now()) < end;) {
    evaluate(rows, starts, x, y, k);
    printf("time %.9g\n", now() - start);
  }
  return 0;
}
