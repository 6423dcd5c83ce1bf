"""Bracketed roots of many equations at once."""

from collections.abc import Callable
from typing import Any, TypeVar

import numpy as np

from valvekit.model.units.arrays import Floats, Ints

T = TypeVar("T")
_MOST_STEPS = 100


def take(item: T, index: Ints) -> T:
    """Index the last axis of an array, or of each array in a named tuple."""
    found: Any = item
    if isinstance(item, np.ndarray):
        found = item.take(index, axis=-1)
    elif isinstance(item, tuple):
        found = type(item)(*(take(part, index) for part in item))
    result: T = found
    return result


def find_roots(
    residual: Callable[..., Floats],
    ends: tuple[Floats, Floats],
    residuals: tuple[Floats, Floats],
    args: tuple[Any, ...],
    tolerance: float,
) -> Floats:
    """Solve ``residual(x, *args) = 0`` between ends, from zero up, where it has opposite signs.

    This is the Anderson–Björck method. Each element stops on its own, so that its root does not
    depend on what else is in the arrays: a case gives the same figures alone as in a batch. Once
    its residual is within ``tolerance * x``, one more secant step gains some digits at no call.
    """
    (a, b), (fa, fb) = ends, residuals
    roots, open_ = np.empty(fb.shape), np.arange(fb.shape[-1])
    with np.errstate(divide="ignore", invalid="ignore"):
        for step in range(_MOST_STEPS):
            x = b - fb * (b - a) / (fb - fa + 1e-300)
            if step > 12 and step % 2:
                # Still going, so probably at a step in the function, where halving is faster.
                x = np.where(fb == 0, b, (a + b) / 2)
            fx = residual(x, *args)
            moved, left = x - b, fx / fb
            going = (np.abs(fx) > tolerance * x) & (np.abs(moved) > 1e-13 * x)
            if not going.all():
                closing = ~going & (np.abs(left) < 0.5)
                x, fx = np.where(closing, x + moved * left / (1 - left), x), fx * going
            keep = np.flatnonzero(going.any(axis=0) if going.ndim > 1 else going)
            if not len(keep):
                break
            same_side = fx * fb > 0
            fa = np.where(same_side, fa * np.where(left < 1, 1 - left, 0.5), fb)
            a, b, fb = np.where(same_side, a, b), x, fx
            if len(keep) <= len(open_) // 2:
                roots[..., open_] = x
                a, b, fa, fb, *rest = (take(part, keep) for part in (a, b, fa, fb, *args))
                open_, x, args = open_[keep], b, tuple(rest)
    roots[..., open_] = x
    return roots
