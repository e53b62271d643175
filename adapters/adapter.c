/* Lets pvoigt judge a C or C++ routine through --exec. Link it with a file that defines voigt_row:
 *   cc -O2 adapter.c example.c -lm -o voigt && pvoigt errors --exec ./voigt
 * With --convention the lines hold three numbers, and profile_row below serves them. `pvoigt --c` needs no adapter.
 */
#ifndef _POSIX_C_SOURCE
#define _POSIX_C_SOURCE 199309L
#endif
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

/* Writes K(x[i], y) to k[i]. */
void voigt_row(size_t count, const double *x, double y, double *k);

/* Writes the profile of unit area. This one takes --convention sigma; put your own here. */
static void profile_row(size_t count, const double *offset, double sigma, double gamma, double *scratch, double *out) {
  const double unit = 1.4142135623730951 * sigma, pi = 3.141592653589793;
  if (unit == 0) {
    for (size_t i = 0; i < count; i++) out[i] = gamma / pi / (offset[i] * offset[i] + gamma * gamma);
    return;
  }
  for (size_t i = 0; i < count; i++) scratch[i] = offset[i] / unit;
  voigt_row(count, scratch, gamma / unit, out);
  for (size_t i = 0; i < count; i++) out[i] /= 1.772453850905516 * unit;
}

/* Neighbouring lines that differ only in their first number make one row. */
typedef struct {
  size_t first, count;
  double second, third;
} Row;

static double now(void) {
  struct timespec clock;
  clock_gettime(CLOCK_MONOTONIC, &clock);
  return (double)clock.tv_sec + 1e-9 * (double)clock.tv_nsec;
}

static void *resized(void *array, size_t bytes) {
  array = realloc(array, bytes);
  if (!array) {
    perror("adapter");
    exit(1);
  }
  return array;
}

static void evaluate(const Row *rows, size_t row_count, int columns, const double *x, double *scratch, double *k) {
  for (const Row *row = rows; row < rows + row_count; row++) {
    if (columns == 2) voigt_row(row->count, x + row->first, row->second, k + row->first);
    else profile_row(row->count, x + row->first, row->second, row->third, scratch, k + row->first);
  }
}

int main(void) {
  double *x = NULL, next, second, third = 0;
  Row *rows = NULL;
  size_t count = 0, row_count = 0, capacity = 0;
  int columns = 2;
  char line[256];
  while (fgets(line, sizeof line, stdin)) {
    const int found = sscanf(line, "%lf %lf %lf", &next, &second, &third);
    if (found < 2) continue;
    columns = found;
    if (count == capacity) {
      capacity = 2 * capacity + 1024;
      x = (double *)resized(x, capacity * sizeof *x);
      rows = (Row *)resized(rows, capacity * sizeof *rows);
    }
    if (row_count == 0 || second != rows[row_count - 1].second || third != rows[row_count - 1].third) {
      const Row row = {count, 0, second, third};
      rows[row_count++] = row;
    }
    x[count++] = next;
    rows[row_count - 1].count++;
  }
  double *k = (double *)resized(NULL, (2 * count + 1) * sizeof *k);

  /* This first pass is not timed, since it may fill tables. */
  evaluate(rows, row_count, columns, x, k + count, k);
  for (size_t i = 0; i < count; i++) printf("%.17g\n", k[i]);

  const char *budget = getenv("PVOIGT_TIME");
  const double end = now() + (budget ? atof(budget) : 0);
  /* Short passes are timed several at once, since some clocks tick in microseconds. */
  long passes = 1;
  for (double start; (start = now()) < end;) {
    for (long pass = 0; pass < passes; pass++) evaluate(rows, row_count, columns, x, k + count, k);
    const double seconds = now() - start;
    if (seconds < 1e-4 && passes < 1 << 24 && start + seconds < end) passes *= 2;
    else printf("time %.9g\n", seconds / (double)passes);
  }
  return 0;
}
