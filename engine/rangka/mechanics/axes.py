"""Local axes and resultants."""

import numpy as np

from rangka.arrays import Array

VERTICAL = 1e-3  # sine of the lean below which a member counts as vertical


def lengths(vectors: Array) -> Array:
    """Of (item, 3) vectors; NumPy's norm is slow on such short rows."""
    x, y, z = vectors.T
    return np.asarray(np.sqrt(x * x + y * y + z * z))


def local_axes(spans: Array, angles: Array) -> Array:
    """Rows 1, 2, 3 of each member's axes. 2 points up, or along +X if it is vertical, then turns by `angles` (rad)."""
    vertical = np.hypot(spans[:, 0], spans[:, 1]) < VERTICAL * lengths(spans)
    axes = axes_towards(spans, np.where(vertical[:, None], [1.0, 0.0, 0.0], [0.0, 0.0, 1.0]))
    if not angles.any():
        return axes
    # Rounding makes right angles exact, which keeps the stiffness matrix sparse.
    cos, sin = (np.where(abs(value) < 1e-15, 0.0, value)[:, None] for value in (np.cos(angles), np.sin(angles)))
    return np.stack([axes[:, 0], cos * axes[:, 1] + sin * axes[:, 2], cos * axes[:, 2] - sin * axes[:, 1]], axis=1)


def axes_towards(spans: Array, guides: Array) -> Array:
    """Axes with 1 along each span and 2 as near its guide as it can be."""
    first = spans / lengths(spans)[:, None]
    third = np.cross(first, guides)
    third /= lengths(third)[:, None]
    return np.stack([first, np.cross(third, first), third], axis=1)


def polygon_normal(corners: Array) -> Array:
    """The vector that the corners run anticlockwise about, as long as the polygon's area."""
    arms = corners - corners[0]
    return np.asarray(np.cross(arms, np.roll(arms, -1, axis=0)).sum(axis=0) / 2)


def plane_axes(normal: Array) -> Array:
    """Rows 1, 2, 3 of a plane's axes: 3 is the normal, turned upwards, and 2 runs up the slope, or along Y if none."""
    third = normal / np.linalg.norm(normal)
    third = -third if third[2] < -VERTICAL else third
    first = np.cross([0.0, 1.0, 0.0] if np.hypot(*third[:2]) < VERTICAL else [0.0, 0.0, 1.0], third)
    first /= np.linalg.norm(first)
    return np.array([first, np.cross(third, first), third])


def about_origin(points: Array, actions: Array) -> Array:
    """Forces and moments (..., point, 6) that act at `points`, each moved to the origin."""
    return np.concatenate([actions[..., :3], actions[..., 3:] + np.cross(points, actions[..., :3])], axis=-1)


def to_global(axes: Array, local: Array) -> Array:
    """Turn (..., element, 3) or (..., element, 6) components from each element's axes to the global ones."""
    triples = local.reshape(*local.shape[:-1], local.shape[-1] // 3, 3)
    turned: Array = (triples @ axes).reshape(local.shape)
    return turned


def to_local(axes: Array, components: Array) -> Array:
    return to_global(axes.swapaxes(-1, -2), components)
