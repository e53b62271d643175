/* Feeds rows to a call in C, C++ or Fortran, and times it. It is compiled without the user's flags.
   src/routines/external/driver.ts describes the channel and the two files. */
#ifndef _POSIX_C_SOURCE
#define _POSIX_C_SOURCE 200112L
#endif
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

/* Shorter passes are repeated within a sample, since some clocks tick in microseconds. */
#define SHORTEST_SAMPLE 1e-4
#define MOST_PASSES (1 << 24)
#define CHANNEL 3

enum { PROOF, SECONDS, ROWS, POINTS, SCALARS, FILL, WAY, HEADER_SIZE };

static double header[HEADER_SIZE], *heads, *given, *at, *values, started, deadline;
static size_t rows, points, width, row, first, written;
static int passes, passes_left;
static FILE *answer;

static double now(void) {
  struct timespec clock;
  clock_gettime(CLOCK_MONOTONIC, &clock);
  return (double)clock.tv_sec + 1e-9 * (double)clock.tv_nsec;
}

static void require(int condition, const char *otherwise) {
  if (condition) return;
  fprintf(stderr, "%s\n", otherwise);
  exit(1);
}

static FILE *opened(const char *name, const char *mode) {
  char path[8192];
  snprintf(path, sizeof path, "%s/%s", getenv("PVOIGT_FOLDER"), name);
  FILE *file = fopen(path, mode);
  require(file != NULL, "pvoigt's driver cannot open its files");
  return file;
}

/* With room to spare, for a routine that counts its points from 0 to n. */
static double *zeros(size_t count) {
  double *array = (double *)calloc(count + 8, sizeof *array);
  require(array != NULL, "pvoigt's driver is out of memory");
  return array;
}

static void put(const double *numbers, size_t count) { written += fwrite(numbers, sizeof *numbers, count, answer); }

static void await_request(void) {
  char order;
  /* What a routine prints before it crashes must not stay in a buffer. */
  if (!heads) setvbuf(stdout, NULL, _IONBF, 0);
  fflush(NULL);
  if (write(CHANNEL, "\n", 1) != 1 || read(CHANNEL, &order, 1) != 1) exit(0);
  FILE *file = opened("request", "rb");
  require(fread(header, sizeof *header, HEADER_SIZE, file) == HEADER_SIZE, "the request is cut short");
  rows = (size_t)header[ROWS], points = (size_t)header[POINTS], width = (size_t)header[SCALARS] + 1;
  free(heads), free(at), free(values);
  heads = zeros(rows * width + points), at = zeros(points), values = zeros(2 * points + 8);
  require(fread(heads, sizeof *heads, rows * width + points, file) == rows * width + points, "the request is cut short");
  fclose(file);
  /* The routine gets a copy, since it may write to its input. */
  given = heads + rows * width;
  memcpy(at, given, points * sizeof *at);
  for (size_t i = 0; i < 2 * points + 8; i++) values[i] = header[FILL];
  passes = 0;
}

/* Books a finished pass, and returns whether another is due. The first is not timed: it may fill tables. */
static int finish_pass(double is_complex) {
  if (passes > 0 && --passes_left > 0) return 1;
  if (passes > 0) {
    const double seconds = (now() - started) / passes;
    if (seconds * passes < SHORTEST_SAMPLE && passes < MOST_PASSES) passes *= 2;
    else put(&seconds, 1);
  } else {
    const double lead[2] = {header[PROOF] / 2, is_complex};
    answer = opened("answer", "wb");
    written = 0;
    put(lead, 2);
    put(values, points);
    if (is_complex > 0) put(values + points + 8, points);
    deadline = now() + header[SECONDS];
    passes = 1;
  }
  const int is_timed = written > 2 + (is_complex > 0 ? 2 : 1) * points;
  if (header[SECONDS] > 0 && (!is_timed || now() < deadline)) {
    if (memcmp(at, given, points * sizeof *at) != 0) memcpy(at, given, points * sizeof *at);
    passes_left = passes;
    started = now();
    return 1;
  }
  const double length = (double)written;
  put(&length, 1);
  require(!ferror(answer) && fclose(answer) == 0, "pvoigt's driver cannot write its answer");
  return 0;
}

/* Points `next` at a row's count and scalars, its points, and the room for its two parts. `told` holds two known
   numbers, and whether the last row's results were complex. At the end of the run it does not return. */
void pvoigt_next(const double *told, double **next) {
  require(told[0] == 1.5 && told[1] == -0.375, "the flags change the size of a double precision number; leave that flag out");
  if (row == rows) {
    if (!heads || !finish_pass(told[2])) await_request();
    row = first = 0;
  }
  next[0] = heads + row * width, next[1] = at + first, next[2] = values + first, next[3] = values + points + 8 + first;
  first += (size_t)heads[row++ * width];
}

/* Points one of the call's arrays at `ours`, or at room of its own if --setup declared it with another type. */
void pvoigt_point(void *array, size_t size, size_t item_size, size_t count, int which, void *ours) {
  static void *rooms[4];
  if (size != sizeof ours) {
    require(size >= count * item_size, "an array of --setup is too short for a row; declare a pointer, as in float *out");
    return;
  }
  if (item_size != sizeof(double)) ours = rooms[which] = realloc(rooms[which], (count + 8) * item_size);
  require(ours != NULL, "pvoigt's driver is out of memory");
  memcpy(array, &ours, sizeof ours);
}
