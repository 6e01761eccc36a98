"""Peak response from the peaks of the modes."""

import numpy as np

from rangka.arrays import Array
from rangka.mechanics.eigen import repeated_groups


def correlation(frequencies: Array, damping: float, method: str) -> Array:
    """Correlation between modes: Der Kiureghian's for 'cqc'; for 'srss', none unless they share a period."""
    if method == "cqc":
        ratio = frequencies[:, None] / frequencies
        spread = (1 - ratio**2) ** 2 + 4 * damping**2 * ratio * (1 + ratio) ** 2
        coefficients: Array = 8 * damping**2 * (1 + ratio) * ratio**1.5 / spread
        return coefficients
    together = _together(frequencies)
    return together.T @ together


def combine_modes(peaks: Array, frequencies: Array, damping: float, method: str, factors: Array | None = None) -> Array:
    """Combine signed modal peaks (mode, ...), each times its factor, by 'cqc', 'srss' or 'absolute'.

    Modes of one period move as one, so they add with their signs; the result then does not depend on how the
    eigen-solver happened to orient them.
    """
    flat, scale = peaks.reshape(len(peaks), -1), np.ones(len(peaks)) if factors is None else factors
    if method == "absolute":
        combined: Array = abs((_together(frequencies) * scale) @ flat).sum(axis=0)
    else:
        weights = correlation(frequencies, damping, method) * np.outer(scale, scale)
        combined = np.sqrt(np.maximum(np.einsum("mk,mk->k", weights @ flat, flat), 0.0))
    return combined.reshape(peaks.shape[1:])


def combine_directions(first: Array, second: Array, method: str) -> Array:
    """Combine the peaks from two directions at right angles by 'srss' or '100-30'."""
    combined: Array = (
        np.hypot(first, second) if method == "srss" else np.maximum(first + 0.3 * second, 0.3 * first + second)
    )
    return combined


def _together(frequencies: Array) -> Array:
    """(group, mode): 1 where a mode belongs to a group of equal periods."""
    return np.array([np.isin(np.arange(len(frequencies)), group) for group in repeated_groups(frequencies)], float)
