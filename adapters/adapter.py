"""Lets pvoigt judge a Python routine. Put yours in `voigt`, then: pvoigt audit --exec 'python3 adapter.py'"""

import os
import sys
import time

import numpy as np


def voigt(x, y):
    """K for an array of x and one y. With --convention, the arguments are offsets and the two widths."""
    from scipy.special import wofz

    return wofz(x + 1j * y).real


def serve(routine):
    table = np.loadtxt(sys.stdin, ndmin=2)
    # Neighbouring lines that differ only in their first number make one call.
    starts = np.flatnonzero((table[1:, 1:] != table[:-1, 1:]).any(axis=1)) + 1
    calls = [(rows[:, 0].copy(), *rows[0, 1:]) for rows in np.split(table, starts)]

    # This first pass is not timed, since it may import or compile.
    values = [routine(*arguments) for arguments in calls]
    print("\n".join(map(repr, np.concatenate(values).tolist())))

    end = time.perf_counter() + float(os.environ.get("PVOIGT_TIME", 0))
    # Short passes are timed several at once, since some clocks tick in microseconds.
    passes = 1
    while (start := time.perf_counter()) < end:
        for arguments in calls * passes:
            routine(*arguments)
        seconds = time.perf_counter() - start
        if seconds < 1e-4 and start + seconds < end:
            passes *= 2
        else:
            print("time", seconds / passes)


if __name__ == "__main__":
    serve(voigt)
