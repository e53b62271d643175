/* Serves a C or C++ call to pvoigt. src/routine/external/driver.ts describes the two files. */
#ifndef _POSIX_C_SOURCE
#define _POSIX_C_SOURCE 200112L
#endif
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

/* Shorter passes are repeated within a sample, so that reading the clock does not show. */
#define SHORTEST_SAMPLE 2e-6

int pvoigt_row(size_t n, double *at, const double *fixed, double *re, double *im);

static double now(void) {
  struct timespec clock;
  clock_gettime(CLOCK_MONOTONIC, &clock);
  return (double)clock.tv_sec + 1e-9 * (double)clock.tv_nsec;
}

static void require(int condition) {
  if (condition) return;
  perror("pvoigt's driver");
  exit(1);
}

static FILE *opened(const char *folder, const char *name, const char *mode) {
  char path[4096];
  snprintf(path, sizeof path, "%s/%s", folder, name);
  FILE *file = fopen(path, mode);
  require(file != NULL);
  return file;
}

static double *zeros(size_t count) {
  double *array = (double *)calloc(count + 1, sizeof *array);
  require(array != NULL);
  return array;
}

static int evaluate(size_t rows, size_t width, const double *heads, double *at, double *re, double *im) {
  int is_complex = 0;
  for (size_t row = 0, first = 0; row < rows; row++) {
    const size_t count = (size_t)heads[row * width];
    is_complex |= pvoigt_row(count, at + first, heads + row * width + 1, re + first, im + first);
    first += count;
  }
  return is_complex;
}

static void answer(const char *folder) {
  double sizes[4];
  FILE *file = opened(folder, "request", "rb");
  require(fread(sizes, sizeof *sizes, 4, file) == 4);
  const size_t rows = (size_t)sizes[1], points = (size_t)sizes[2], width = (size_t)sizes[3] + 1;
  double *heads = zeros(rows * width + points), *at = zeros(points), *values = zeros(2 * points);
  require(fread(heads, sizeof *heads, rows * width + points, file) == rows * width + points);
  fclose(file);

  /* The routine gets a copy, since it may write to its input. The first pass is not timed: it may fill tables. */
  const double *given = heads + rows * width;
  memcpy(at, given, points * sizeof *at);
  const double is_complex = evaluate(rows, width, heads, at, values, values + points);
  file = opened(folder, "answer", "wb");
  fwrite(&is_complex, sizeof is_complex, 1, file);
  fwrite(values, sizeof *values, is_complex > 0 ? 2 * points : points, file);

  const double end = now() + sizes[0];
  int passes = 1;
  for (int is_due = sizes[0] > 0; is_due; is_due = now() < end) {
    if (memcmp(at, given, points * sizeof *at) != 0) memcpy(at, given, points * sizeof *at);
    const double start = now();
    for (int pass = 0; pass < passes; pass++) evaluate(rows, width, heads, at, values, values + points);
    const double seconds = (now() - start) / passes;
    fwrite(&seconds, sizeof seconds, 1, file);
    if (seconds * passes < SHORTEST_SAMPLE && passes < 1024) passes *= 2;
  }
  require(!ferror(file) && fclose(file) == 0);
  free(heads);
  free(at);
  free(values);
}

int main(int argc, char **argv) {
  require(argc == 2);
  for (char line[8];;) {
    printf("\npvoigt-done\n");
    fflush(stdout);
    if (!fgets(line, sizeof line, stdin)) return 0;
    answer(argv[1]);
  }
}
