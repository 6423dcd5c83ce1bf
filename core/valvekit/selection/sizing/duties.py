"""Several duties as arrays, so that one pass serves them all."""

import math
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from functools import cached_property

import numpy as np

from valvekit.equations.sizing import critical_pressure_ratio
from valvekit.model.duties.duty import PointState
from valvekit.model.duties.policy import Limits
from valvekit.model.units.arrays import Array, Bools, Floats
from valvekit.registry.models import Service
from valvekit.registry.table import Columns, ValveTable
from valvekit.selection.duty.specification import Specification, SystemCurve
from valvekit.selection.sizing.capacity import Gas, Liquid, State
from valvekit.selection.sizing.installed import SystemEnds

#: Duties times valves in one group: enough to hide Python's overhead, and little memory.
_PAIRS = 400_000


def _phases(spec: Specification) -> tuple[bool, bool]:
    fractions = [point.gas_fraction for point in spec.duty.points]
    return min(fractions) < 1, max(fractions) > 0


def _group_key(spec: Specification) -> Hashable:
    """Return what duties must have in common to share a group."""
    duty = spec.duty
    by_condition = spec.makeup.conditions.intersection(spec.policy.models.when)
    return id(spec.policy), len(duty.points), _phases(spec), duty.line is None, by_condition


def groups(specs: Mapping[int, Specification], valves: int) -> Iterator[list[int]]:
    """Yield the keys of duties that can share a `DutyGroup`, when tried on so many valves."""
    alike: dict[Hashable, list[int]] = defaultdict(list)
    for index, spec in specs.items():
        alike[_group_key(spec)].append(index)
    for indices in alike.values():
        step = math.ceil(len(indices) / math.ceil(len(indices) * valves / _PAIRS))
        yield from (indices[start : start + step] for start in range(0, len(indices), step))


class Streams:
    """The fluid of several duties, as arrays shaped (points, duties)."""

    def __init__(self, points: Sequence[Sequence[PointState]], limits: Limits) -> None:
        def of(figure: Callable[[PointState], float | None]) -> Floats:
            return np.array([list(map(figure, at)) for at in by_point], dtype=float)

        by_point = list(zip(*points, strict=True))
        self.mass_flow, self.pulp_factor = of(lambda p: p.mass_flow), of(lambda p: p.pulp_factor)
        self.p1, self.p2 = of(lambda p: p.p1), of(lambda p: p.p2)
        self.temperature, self.viscosity = of(lambda p: p.temperature), of(lambda p: p.viscosity)
        self.gamma, self.molar_mass = of(lambda p: p.gamma), of(lambda p: p.molar_mass)
        self.liquid_density = of(lambda p: p.liquid_density)
        self.gas_density = of(lambda p: p.gas_density)
        self.speed_of_sound = of(lambda p: p.speed_of_sound)
        self.outlet_temperature = of(lambda p: p.outlet_temperature)
        self.outlet_gas_fraction = of(lambda p: p.outlet_gas_fraction)
        self.gas_fraction = fraction = of(lambda p: p.gas_fraction)
        self.vapor_pressure = pv = of(lambda p: p.vapor_pressure)
        self.ff = critical_pressure_ratio(pv, of(lambda p: p.critical_pressure or np.inf))
        self.dp, self.flowing = self.p1 - self.p2, self.mass_flow > 0
        liquid_volume = np.where(fraction < 1, (1 - fraction) / self.liquid_density, 0.0)
        gas_volume = np.where(fraction > 0, fraction / self.gas_density, 0.0)
        self.density = 1 / (liquid_volume + gas_volume)
        # A trace of the other phase must not switch off the rules on noise, erosion and velocity.
        self.mixed = (fraction > 0) & (fraction < 1)
        self.gas = (fraction == 1) | (fraction > limits.wet_gas_fraction)
        self.liquid = ~self.gas & (gas_volume * self.density <= limits.gassy_liquid_fraction)
        self.flashing = ~self.gas & (self.p2 <= pv)
        self.service: dict[Service, Bools] = {
            "liquid": self.liquid & ~self.flashing,
            "flashing": self.liquid & self.flashing,
            "gas": self.gas,
            "two-phase": ~self.liquid & ~self.gas,
        }
        with np.errstate(divide="ignore", invalid="ignore"):
            self.xf = np.where(self.liquid, self.dp / np.maximum(self.p1 - pv, 0.0), np.nan)
            self.sigma = 1 / self.xf
        outlet = of(lambda p: p.outlet_density)
        unknown = self.service["liquid"] & np.isnan(outlet)
        self.outlet_density = np.where(unknown, self.density, outlet)
        laden, dry = self.gamma * self.p2, of(lambda p: p.outlet_speed_of_sound)
        self.outlet_speed_of_sound = np.where(self.mixed, np.sqrt(laden / self.outlet_density), dry)


class DutyGroup(Columns[Specification]):
    """Duties of one kind, and the valves to try on them."""

    def __init__(self, specs: Sequence[Specification], table: ValveTable) -> None:
        self.specs, self.table, self.policy = specs, table, specs[0].policy
        self.has_liquid, self.has_gas = _phases(specs[0])
        self.has_line = specs[0].duty.line is not None
        self.fluid = Streams([spec.duty.points for spec in specs], self.policy.limits)
        super().__init__(specs)

    def _state(self, fluid: Streams, part: Callable[[Array], Floats]) -> State:
        liquid = Liquid(*map(part, (fluid.liquid_density, fluid.vapor_pressure, fluid.ff)))
        return State(
            part(fluid.mass_flow / fluid.pulp_factor),
            part(fluid.p1),
            part(fluid.dp),
            liquid if self.has_liquid else None,
            Gas(part(fluid.gas_density), part(fluid.gamma)) if self.has_gas else None,
            part(fluid.gas_fraction) if self.has_liquid and self.has_gas else None,
            part(fluid.viscosity),
        )

    @cached_property
    def state(self) -> State:
        """The fluid at every point of every duty, flat."""
        return self._state(self.fluid, np.ravel)

    @cached_property
    def system(self) -> SystemEnds:
        """Each duty's system curve. It means nothing for a duty that has none."""
        ends = Streams([_ends(spec) for spec in self.specs], self.policy.limits)
        return SystemEnds(self._state(ends, lambda at: at[0]), self._state(ends, lambda at: at[1]))


def _ends(spec: Specification) -> tuple[PointState, PointState]:
    if isinstance(spec.system, SystemCurve):
        return spec.system.low, spec.system.high
    return spec.duty.points[0], spec.duty.points[0]
