"""The paper's sum over HNO3 lines, in NumPy with wofz. Q is taken as T^1.5, which costs the same as the true one.

Usage: cross_sections.py LINES.par THREADS, with rows of hPa and K on stdin.
Prints the seconds taken, and then the last level's spectrum.
"""

import sys
import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np
from scipy.special import wofz

C2, BOLTZMANN, LIGHT_SPEED = 1.438776877, 1.380649e-23, 299792458
MASS = 62.995644 * 1.6605390666e-27
COLUMNS = [(3, 15), (15, 25), (35, 40), (45, 55), (55, 59), (59, 67)]
WAVENUMBERS = np.linspace(16, 17, 10001)

with open(sys.argv[1]) as file:
    position, intensity, width, energy, exponent, shift = np.array([[float(r[a:b]) for a, b in COLUMNS] for r in file]).T


def spectrum(level):
    atm, kelvin = level[0] / 1013.25, level[1]
    emission = np.expm1(-C2 * position / kelvin) / np.expm1(-C2 * position / 296)
    strength = intensity * (296 / kelvin) ** 1.5 * np.exp(-C2 * energy * (1 / kelvin - 1 / 296)) * emission
    scale = LIGHT_SPEED / (position * np.sqrt(2 * BOLTZMANN * kelvin / MASS))
    y = width * atm * (296 / kelvin) ** exponent * scale
    total = np.zeros_like(WAVENUMBERS)
    for center, factor, height, ratio in zip(position + shift * atm, scale, strength * scale / np.sqrt(np.pi), y):
        total += height * wofz((WAVENUMBERS - center) * factor + 1j * ratio).real
    return total


levels = np.loadtxt(sys.stdin, ndmin=2)
start = time.perf_counter()
with ThreadPoolExecutor(int(sys.argv[2])) as pool:
    spectra = list(pool.map(spectrum, levels))
print(time.perf_counter() - start, *spectra[-1].tolist(), sep="\n")
