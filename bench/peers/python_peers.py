"""The Python peers, behind the adapter that users get. Usage: python_peers.py astropy|hum1wei24"""

import sys
from functools import cache
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).resolve().parents[2] / "adapters"))
from adapter import serve

TERMS = 24
LENGTH = np.sqrt(TERMS / np.sqrt(2))
ANGLES = np.arange(1 - 2 * TERMS, 2 * TERMS) * np.pi / (2 * TERMS)
NODES = LENGTH * np.tan(ANGLES / 2)
SERIES = np.cos(np.outer(np.arange(TERMS, 0, -1), ANGLES)) @ ((LENGTH**2 + NODES**2) * np.exp(-(NODES**2))) / (4 * TERMS)


def hum1wei24(x, y):
    """Whole arrays and a mask, as the paper's readers would write it."""
    t = y - 1j * x
    w = t / (np.sqrt(np.pi) * (0.5 + t * t))
    core = np.abs(x) + y < 15
    inverse = 1 / (LENGTH + t[core])
    w[core] = inverse * (1 / np.sqrt(np.pi) + 2 * inverse * np.polyval(SERIES, (LENGTH - t[core]) * inverse))
    return w.real


@cache
def astropy_model(gaussian, lorentzian):
    """Cached, so that building the model is not timed."""
    from astropy.modeling.models import Voigt1D

    return Voigt1D(x_0=0, amplitude_L=2 / (np.pi * lorentzian), fwhm_L=lorentzian, fwhm_G=gaussian)


def astropy(offset, gaussian, lorentzian):
    return astropy_model(gaussian, lorentzian)(offset)


serve({"astropy": astropy, "hum1wei24": hum1wei24}[sys.argv[1]])
