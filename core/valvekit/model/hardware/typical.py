"""Figures typical for a valve style."""

from functools import cache
from typing import Any

from valvekit.model.hardware.catalog import Construction, Passage, TravelUnit
from valvekit.model.packaged import read_data
from valvekit.model.units import fields as f

# IEC 60534-2-1 annex D: globe cages, then multipath trims of 2, 3, 4 and 5 or more stages.
_BY_PASSAGE = {"cage": {"xt": 0.75, "fd": 0.41}, "drilled": {"xt": 0.68, "fd": 0.13}}
_BY_STAGES = {
    2: {"fl": 0.97, "xt": 0.812},
    3: {"fl": 0.99, "xt": 0.888},
    4: {"fl": 0.99, "xt": 0.925},
    5: {"fl": 0.99, "xt": 0.950},
}
_RANGEABILITY = 50.0
IDEAL_CHARACTERISTICS = "equal-percentage", "modified-equal-percentage", "linear", "quick-opening"


class Typical(Construction):
    """One table of ``styles.toml``."""

    critical_dp: f.PressureDifference
    critical_dp_hardened: f.PressureDifference | None = None
    cv_per_d2: float
    characteristic: str


@cache
def _styles() -> dict[str, Any]:
    return read_data("styles.toml")


def as_written(style: f.Style, passage: Passage, stages: int = 1) -> dict[str, Any]:
    """Return the keys of `typical`, for a caller that needs only a plain number of them."""
    figures: dict[str, Any] = _styles()[style] | {"basis": "typical"}
    if style in ("globe", "angle"):
        figures |= _BY_PASSAGE.get(passage, {}) | _BY_STAGES.get(min(stages, 5), {})
    return figures


@cache
def typical(style: f.Style, passage: Passage = "open", stages: int = 1) -> Typical:
    """Return what is usual for a style with that kind of trim."""
    return Typical.model_validate(as_written(style, passage, stages))


def ideal_travels(unit: TravelUnit) -> tuple[float, ...]:
    """Return the travels at which an ideal characteristic is tabulated."""
    full = 90.0 if unit == "degree" else 100.0
    return tuple(full * step / 20 for step in range(1, 21))


def relative_cv(characteristic: str, travel: float, rangeability: float | None = None) -> float:
    """Return Cv over rated Cv on an ideal characteristic; equal percentage spans 50:1 by default.

    >>> relative_cv("equal-percentage", 0.5, 25)
    0.2
    """
    equal = float((rangeability or _RANGEABILITY) ** (travel - 1)) if travel else 0.0
    shapes = equal, (equal + travel**2) / 2, travel, travel**0.5
    return float(shapes[IDEAL_CHARACTERISTICS.index(characteristic)])
