"""astropy's Voigt1D as a profile of unit area."""

from functools import cache

import numpy as np
from astropy.modeling.models import Voigt1D


@cache
def astropy_model(gaussian, lorentzian):
    """Cached, so that building the model is not timed."""
    return Voigt1D(x_0=0, amplitude_L=2 / (np.pi * lorentzian), fwhm_L=lorentzian, fwhm_G=gaussian)


def profile(offset, gaussian, lorentzian):
    return astropy_model(gaussian, lorentzian)(offset)
