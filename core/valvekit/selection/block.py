"""Several duties as arrays, so that one pass serves them all."""

from collections.abc import Callable, Hashable, Sequence
from functools import cached_property
from operator import attrgetter
from typing import Any

import numpy as np
from numpy.typing import NDArray

from valvekit.equations.sizing import critical_pressure_ratio
from valvekit.model.arrays import Floats
from valvekit.model.duty import PointState
from valvekit.model.policy import Limits
from valvekit.registry.table import ValveTable
from valvekit.selection.brief import Brief, SystemCurve
from valvekit.selection.hydraulics.capacity import Gas, Liquid, State
from valvekit.selection.hydraulics.installed import System

_FIELDS = (
    "mass_flow", "p1", "p2", "temperature", "gas_fraction", "liquid_density", "vapor_pressure",
    "gas_density", "gamma", "critical_pressure", "molar_mass", "viscosity", "speed_of_sound",
    "pulp_factor", "outlet_temperature", "outlet_density", "outlet_gas_fraction",
    "outlet_speed_of_sound",
)  # fmt: skip
_fields = attrgetter(*_FIELDS)


def _phases(brief: Brief) -> tuple[bool, bool]:
    fractions = [point.gas_fraction for point in brief.duty.points]
    return min(fractions) < 1, max(fractions) > 0


def block_key(brief: Brief) -> Hashable:
    """Return what duties must have in common to share a block."""
    duty = brief.duty
    by_condition = frozenset(duty.case.require.conditions).intersection(brief.policy.models.when)
    return id(brief.policy), len(duty.points), _phases(brief), duty.line is None, by_condition


def _columns(points: Sequence[Sequence[PointState]], limits: Limits) -> dict[str, NDArray[Any]]:
    """Return the fluid as arrays shaped (points, cases)."""
    values = np.array([[_fields(point) for point in case] for case in points], dtype=float)
    c: dict[str, NDArray[Any]] = dict(zip(_FIELDS, np.ascontiguousarray(values.T), strict=True))
    fraction, pv = c["gas_fraction"], c["vapor_pressure"]
    c["dp"], c["flowing"] = c["p1"] - c["p2"], c["mass_flow"] > 0
    liquid_volume = np.where(fraction < 1, (1 - fraction) / c["liquid_density"], 0.0)
    gas_volume = np.where(fraction > 0, fraction / c["gas_density"], 0.0)
    c["density"] = 1 / (liquid_volume + gas_volume)
    # A trace of the other phase must not switch off the rules on noise, erosion and velocity.
    c["mixed"] = (fraction > 0) & (fraction < 1)
    c["gas"] = (fraction == 1) | (fraction > limits.wet_gas_fraction)
    c["liquid"] = ~c["gas"] & (gas_volume * c["density"] <= limits.gassy_liquid_fraction)
    c["flashing"] = ~c["gas"] & (c["p2"] <= pv)
    c["service:gas"], c["service:two-phase"] = c["gas"], ~c["liquid"] & ~c["gas"]
    c["service:flashing"] = c["liquid"] & c["flashing"]
    c["service:liquid"] = c["liquid"] & ~c["flashing"]
    c["ff"] = critical_pressure_ratio(pv, np.nan_to_num(c["critical_pressure"], nan=np.inf))
    with np.errstate(divide="ignore", invalid="ignore"):
        c["xf"] = np.where(c["liquid"], c["dp"] / np.maximum(c["p1"] - pv, 0.0), np.nan)
        c["sigma"] = 1 / c["xf"]
    unknown = c["service:liquid"] & np.isnan(c["outlet_density"])
    c["outlet_density"] = np.where(unknown, c["density"], c["outlet_density"])
    laden = np.sqrt(c["gamma"] * c["p2"] / c["outlet_density"])
    c["outlet_speed_of_sound"] = np.where(c["mixed"], laden, c["outlet_speed_of_sound"])
    return c


class Block:
    """Duties with the same `block_key`, and the valves to try on them."""

    def __init__(self, briefs: Sequence[Brief], table: ValveTable) -> None:
        self.briefs, self.table, self.policy = briefs, table, briefs[0].policy
        self.has_liquid, self.has_gas = _phases(briefs[0])
        self.has_line = briefs[0].duty.line is not None
        self.fluid = _columns([brief.duty.points for brief in briefs], self.policy.limits)
        self._by_case: dict[Hashable, NDArray[Any]] = {}

    def by_case(self, key: str, figure: Callable[[Brief], Any] | None = None) -> NDArray[Any]:
        """Return a figure of each duty: an attribute of its brief, unless a function is given."""
        if key not in self._by_case:
            values = map(figure or attrgetter(key), self.briefs)
            self._by_case[key] = np.array([np.nan if v is None else v for v in values])
        return self._by_case[key]

    def _state(self, c: dict[str, Floats]) -> State:
        return State(
            c["mass_flow"] / c["pulp_factor"],
            c["p1"],
            c["dp"],
            Liquid(c["liquid_density"], c["vapor_pressure"], c["ff"]) if self.has_liquid else None,
            Gas(c["gas_density"], c["gamma"]) if self.has_gas else None,
            c["gas_fraction"] if self.has_liquid and self.has_gas else None,
            c["viscosity"],
        )

    @cached_property
    def state(self) -> State:
        """The fluid at every point of every duty, flat."""
        return self._state({name: values.ravel() for name, values in self.fluid.items()})

    @cached_property
    def system(self) -> System:
        """Each duty's system curve. It means nothing for a duty that has none."""
        ends = _columns([_ends(brief) for brief in self.briefs], self.policy.limits)
        return System(*(self._state({n: v[end] for n, v in ends.items()}) for end in (0, 1)))


def _ends(brief: Brief) -> tuple[PointState, PointState]:
    if isinstance(brief.system, SystemCurve):
        return brief.system.low, brief.system.high
    return brief.duty.points[0], brief.duty.points[0]
