"""The Hartmann-Tran profile without correlation, by its closed form on SciPy's wofz, in units of sqrt(2) sigma."""

import numpy as np
from numpy.typing import NDArray
from scipy.special import wofz


def closed_form(
    x: NDArray[np.float64], y: float, gamma2: float, delta2: float = 0, narrowing: float = 0, narrowing_im: float = 0
) -> NDArray[np.float64]:
    c, nu = complex(gamma2, delta2), complex(narrowing, narrowing_im)
    a = (y - 1.5 * c + nu) - 1j * x
    mean = (np.sqrt(1 + 4 * c * a) + 1) / 2
    half = wofz(1j * a / mean) - wofz(1j / c * mean)
    return np.asarray((half / (1 - np.sqrt(np.pi) * nu * half)).real)
