/* Rows from several compilers take turns in one process, and each one's least time is printed, in microseconds.
   ROWS is a list of X(name), for functions of (n, x, y, re, im); re has room for 2n. */
#define _POSIX_C_SOURCE 199309L
#include <stdio.h>
#include <time.h>

enum { POINTS = 10001, TURNS = 500 };
typedef void Row(size_t, const double *, double, double *, double *);
#define X(name) Row name;
ROWS
#undef X
#define X(name) name,
static Row *const rows[] = {ROWS};
enum { COUNT = sizeof rows / sizeof *rows };
static double x[POINTS], re[2 * POINTS], im[POINTS];

static double now(void) {
  struct timespec clock;
  clock_gettime(CLOCK_MONOTONIC, &clock);
  return 1e6 * (double)clock.tv_sec + 1e-3 * (double)clock.tv_nsec;
}

int main(void) {
  const double ends[] = {100, 5}, ys[] = {10, 1, 0.001};
  for (int cell = 0; cell < 6; cell++) {
    double least[COUNT] = {0};
    for (int i = 0; i < POINTS; i++) x[i] = ends[cell / 3] * i / (POINTS - 1);
    for (int turn = 0; turn < TURNS * COUNT; turn++) {
      const double start = now();
      for (int pass = 0; pass < 3; pass++) rows[turn % COUNT](POINTS, x, ys[cell % 3], re, im);
      const double time = (now() - start) / 3;
      if (turn < COUNT || time < least[turn % COUNT]) least[turn % COUNT] = time;
    }
    for (int i = 0; i < COUNT; i++) printf("%.4g%c", least[i], i + 1 < COUNT ? ' ' : '\n');
  }
  return 0;
}
