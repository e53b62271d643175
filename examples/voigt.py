"""A Voigt routine as one finds it in old codes: the four regions of Humlicek (1982).

The guide audits it. It differs from K(x, y) by a factor, on purpose.
"""

import numpy as np
from numpy.typing import ArrayLike, NDArray

FAR_WING = 15.0


def H(a: ArrayLike, u: ArrayLike) -> NDArray[np.float64]:
    """The line at the distance u from its center, for the damping a."""
    t = np.asarray(a) - 1j * np.asarray(u)
    s = np.abs(t.imag) + t.real
    far = s >= FAR_WING
    wing = ~far & (s >= 5.5)
    core = ~far & ~wing & (t.real >= 0.195 * np.abs(t.imag) - 0.176)
    w = np.piecewise(t, [far, wing, core], [far_wing, near_wing, line_core, near_axis])
    return np.asarray(w.real / np.sqrt(np.pi))


def far_wing(t: NDArray[np.complex128]) -> NDArray[np.complex128]:
    return t * 0.5641896 / (0.5 + t * t)


def near_wing(t: NDArray[np.complex128]) -> NDArray[np.complex128]:
    v = t * t
    return t * (1.410474 + v * 0.5641896) / (0.75 + v * (3 + v))


def line_core(t: NDArray[np.complex128]) -> NDArray[np.complex128]:
    top = np.polyval([0.5642236, 3.778987, 11.96482, 20.20933, 16.4955], t)
    bottom = np.polyval([1, 6.699398, 21.69274, 39.27121, 38.82363, 16.4955], t)
    return np.asarray(top / bottom)


def near_axis(t: NDArray[np.complex128]) -> NDArray[np.complex128]:
    v = t * t
    top = np.polyval([0.56419, 1.320522, 35.76683, 219.0313, 1540.787, 3321.9905, 36183.31], -v)
    bottom = np.polyval([1, 1.841439, 61.57037, 364.2191, 2186.181, 9022.228, 24322.84, 32066.6], -v)
    return np.asarray(np.exp(v) - t * top / bottom)
