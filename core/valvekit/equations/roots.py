"""The root of a function of one number, in a bounded count of steps.

SciPy has the like, but importing it takes longer than a whole selection.
"""

from collections.abc import Callable

_MOST_STEPS = 150


def rising_root(
    function: Callable[[float], float], low: float, high: float, tolerance: float
) -> float | None:
    """Return where a function rises through zero, or ``None`` if the ends do not bracket that.

    This is false position in its Illinois form, with a bisection every third step, so that a jump
    is found as surely as a smooth root.

    >>> round(rising_root(lambda x: x * x - 2, 0, 2, 1e-9), 6)
    1.414214
    """
    below, above = function(low), function(high)
    if not below <= 0 <= above:
        return None
    moved = 0
    for step in range(1, _MOST_STEPS):
        if below == 0 or above == 0 or high - low <= tolerance:
            break
        x = low + (high - low) * (below / (below - above) if step % 3 else 0.5)
        value = function(x)
        if value < 0:
            low, below, above, moved = x, value, above / 2 if moved < 0 else above, -1
        else:
            high, above, below, moved = x, value, below / 2 if moved > 0 else below, 1
    return low if below == 0 else high
