"""Fits a noisy line by gradient descent in float32, and recovers both widths.

    pvoigt export --lang jax -o pvoigt_jax.py
    python fit_with_jax.py
"""

import jax
import jax.numpy as jnp
from pvoigt_jax import voigt_profile

TRUE_SIGMA, TRUE_GAMMA, NOISE = 1.0, 0.3, 0.001

offsets = jnp.linspace(-20, 20, 2001)
noise = NOISE * jax.random.normal(jax.random.key(0), offsets.shape)
measured = voigt_profile(offsets, TRUE_SIGMA, TRUE_GAMMA) + noise


def misfit(log_widths: jax.Array) -> jax.Array:
    # Fitting the logarithms keeps both widths positive.
    sigma, gamma = jnp.exp(log_widths)
    return jnp.mean((voigt_profile(offsets, sigma, gamma) - measured) ** 2)


@jax.jit
def descend(log_widths: jax.Array) -> jax.Array:
    return log_widths - 300 * jax.grad(misfit)(log_widths)


log_widths = jnp.log(jnp.array([2.0, 1.0]))
for _ in range(1000):
    log_widths = descend(log_widths)

sigma, gamma = jnp.exp(log_widths)
print(f"sigma = {sigma:.2f} (true: {TRUE_SIGMA}), gamma = {gamma:.2f} (true: {TRUE_GAMMA})")
