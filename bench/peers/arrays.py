"""Times the exported C on arrays with a y for each point, in turns with SciPy's wofz on the same 10,000 points.

Usage: python3 bench/peers/arrays.py. It prints how many times as fast each is, by the least time of its turns.
"""

from __future__ import annotations

import ctypes
import functools
import shutil
import subprocess
import tempfile
import time
from pathlib import Path
from typing import Callable

import numpy as np
from numpy.typing import NDArray
from scipy.special import wofz

Array = NDArray[np.float64]
HERE = Path(__file__).resolve().parent
POINTS = 10_000
TURNS = 150
PAPER_YS = (10, 1, 0.001)
FUNCTIONS = ("faddeeva_array", "faddeeva_loop", "libcerf", "fast_array", "fast_row")


def workloads() -> dict[str, list[tuple[Array, Array]]]:
    random = np.random.default_rng(2019)
    scattered = random.uniform(-10, 10, POINTS)
    return {
        "core": [(np.linspace(0, 5, POINTS), np.full(POINTS, float(y))) for y in PAPER_YS],
        "scattered": [(scattered, 10 ** random.uniform(-4, 1, POINTS))],
        "paper's grid": [(np.linspace(0, 100, POINTS), np.full(POINTS, float(y))) for y in PAPER_YS],
        "shuffled x": [(scattered, np.full(POINTS, float(y))) for y in PAPER_YS],
    }


def built(compiler: str, folder: Path) -> ctypes.CDLL:
    library = folder / f"{compiler}.so"
    flags = ["-O3", "-march=native", "-shared", "-fPIC", f"-I{folder}"]
    command = [compiler, *flags, str(HERE / "arrays.c"), "-o", str(library)]
    if subprocess.run([*command, "-DWITH_CERF", "-lcerf", "-lm"], capture_output=True).returncode != 0:
        print("libcerf is left out; install libcerf-dev")
        subprocess.run([*command, "-lm"], check=True)
    return ctypes.CDLL(str(library))


def speeds(library: ctypes.CDLL, names: list[str], x: Array, y: Array) -> list[float]:
    z, w, re, im = x + 1j * y, np.empty(POINTS, complex), np.empty(POINTS), np.empty(POINTS)
    arguments = [ctypes.c_size_t(POINTS), *(ctypes.c_void_p(array.ctypes.data) for array in (x, y, re, im))]
    calls: list[Callable[[], object]] = [functools.partial(wofz, z, out=w)]
    calls += [functools.partial(getattr(library, name), *arguments) for name in names]
    least = [np.inf] * len(calls)
    for _ in range(TURNS):
        for i, call in enumerate(calls):
            start = time.perf_counter()
            call()
            least[i] = min(least[i], time.perf_counter() - start)
    return [least[0] / seconds for seconds in least[1:]]


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        subprocess.run(["node", HERE.parents[1] / "bin/pvoigt.js", "export", "-o", folder / "pvoigt.h"], check=True)
        for compiler in filter(shutil.which, ("gcc", "clang")):
            library = built(compiler, folder)
            names = [name for name in FUNCTIONS if hasattr(library, name)]
            print(f"{compiler:14}" + "".join(f"{name:>22}" for name in names))
            for label, cells in workloads().items():
                # The row takes one y, which the scattered points lack.
                own = [name for name in names if name != "fast_row" or label != "scattered"]
                columns = zip(*(speeds(library, own, x, y) for x, y in cells))
                texts = [" / ".join(f"{ratio:.1f}" for ratio in column) for column in columns]
                print(f"{label:14}" + "".join(text.rjust(22) for text in texts))


if __name__ == "__main__":
    main()
