"""Times the files for JAX, PyTorch and Numba against what their users have today, on scattered points.

    npm run build && python bench/frameworks.py [jax] [torch] [numba]

It needs SciPy and the frameworks. Everything runs on one core, and rivals take turns.
"""

from __future__ import annotations

import importlib
import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from types import ModuleType
from typing import TYPE_CHECKING, Callable, Iterator

# Before any library counts the cores.
if hasattr(os, "sched_setaffinity"):
    os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})

import numpy as np  # noqa: E402
import scipy.special  # noqa: E402

if TYPE_CHECKING:
    from numpy.typing import NDArray

    Array = NDArray[np.generic]
    # What is timed, its rival, and the two as calls.
    Contest = tuple[str, str, Callable[[], object], Callable[[], object]]

POINT_COUNT = int(os.environ.get("POINT_COUNT", 200_000))
ROUND_COUNT = 11


def scattered(dtype: str) -> tuple[Array, Array, Array]:
    """x within 10 of the center, y from 1e-4 to 10, and x + iy."""
    random = np.random.default_rng(1)
    x, y = random.uniform(-10, 10, POINT_COUNT).astype(dtype), (10 ** random.uniform(-4, 1, POINT_COUNT)).astype(dtype)
    return x, y, x + 1j * y


def jax_contests(ours: ModuleType, dtype: str) -> Iterator[Contest]:
    import jax
    from jax.scipy.special import wofz

    jax.config.update("jax_enable_x64", dtype == "float64")
    x, y, z = map(jax.numpy.asarray, scattered(dtype))

    def theirs(x: jax.Array, y: jax.Array) -> jax.Array:
        return wofz(jax.lax.complex(x, y)).real

    def finished(function: Callable[..., object], *arguments: jax.Array) -> Callable[[], object]:
        compiled = jax.jit(function)
        return lambda: jax.block_until_ready(compiled(*arguments))

    def with_gradient(function: Callable[..., object]) -> Callable[[], object]:
        return finished(jax.vmap(jax.value_and_grad(function, argnums=(0, 1))), x, y)

    yield "wofz", "JAX's wofz", finished(ours.wofz, z), finished(wofz, z)
    yield "voigt", "JAX's wofz", finished(ours.voigt, x, y), finished(theirs, x, y)
    yield "voigt with gradient", "JAX's wofz", with_gradient(ours.voigt), with_gradient(theirs)


def torch_contests(ours: ModuleType, dtype: str) -> Iterator[Contest]:
    import torch

    torch.set_num_threads(1)
    x, y, z = map(torch.from_numpy, scattered(dtype))
    yield "wofz", "SciPy's wofz", lambda: ours.wofz(z), lambda: scipy.special.wofz(z.numpy())
    yield "voigt", "SciPy's wofz", lambda: ours.voigt(x, y), lambda: scipy.special.wofz(z.numpy())


def numba_contests(ours: ModuleType, dtype: str) -> Iterator[Contest]:
    import numba

    x, y, z = scattered(dtype)
    voigt = ours.voigt

    def loop(x: Array, y: Array) -> Array:
        values = np.empty_like(x)
        for i in range(len(x)):
            values[i] = voigt(x[i], y[i])
        return values

    compiled_loop = numba.njit(loop)
    yield "wofz", "SciPy's wofz", lambda: ours.wofz(z), lambda: scipy.special.wofz(z)
    yield "voigt", "SciPy's wofz", lambda: voigt(x, y), lambda: scipy.special.wofz(z)
    yield "voigt in an njit loop", "SciPy's wofz", lambda: compiled_loop(x, y), lambda: scipy.special.wofz(z)


def seconds(call: Callable[[], object]) -> float:
    start = time.perf_counter()
    call()
    return time.perf_counter() - start


def exported(framework: str, folder: str) -> ModuleType:
    program = Path(__file__).parent.parent / "bin" / "pvoigt.js"
    file = Path(folder, f"pvoigt_{framework}.py")
    subprocess.run(["node", program, "export", "--lang", framework, "-o", file], check=True)
    importlib.invalidate_caches()
    return importlib.import_module(file.stem)


def main() -> None:
    contests = {"jax": jax_contests, "torch": torch_contests, "numba": numba_contests}
    print(f"{'file':6}{'precision':10}{'call':22}{'ns a point':>11}  {'against':13}{'times as fast':>14}")
    with tempfile.TemporaryDirectory() as folder:
        sys.path.insert(0, folder)
        for framework in sys.argv[1:] or contests:
            module = exported(framework, folder)
            for dtype in "float32", "float64":
                for name, rival, ours, theirs in contests[framework](module, dtype):
                    # The first round compiles.
                    rounds = [(seconds(ours), seconds(theirs)) for _ in range(ROUND_COUNT + 1)][1:]
                    nanoseconds = statistics.median(our for our, _ in rounds) / POINT_COUNT * 1e9
                    ratio = statistics.median(their / our for our, their in rounds)
                    print(f"{framework:6}{dtype:10}{name:22}{nanoseconds:11.1f}  {rival:13}{ratio:14.2f}", flush=True)


if __name__ == "__main__":
    main()
