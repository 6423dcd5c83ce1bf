"""The installed characteristic: flow against travel, with the pressures following the flow.

Pressures are straight lines in the load, which is the square of the flow over the largest flow.
"""

from typing import NamedTuple

import numpy as np

from valvekit.model.units.arrays import Floats
from valvekit.registry.table import ValveTable
from valvekit.selection.sizing.capacity import (
    Body,
    Gas,
    Liquid,
    Opening,
    State,
    capacity,
    opening_at,
)
from valvekit.selection.sizing.roots import find_roots, take

#: Where gain is sampled between the two end travels: closest at the ends, where its extremes
#: usually lie, and about as far apart in the middle as the knots of a printed curve.
GAIN_SAMPLES = (1 - np.cos(np.linspace(0, np.pi, 13)))[:, None] / 2
#: Rows in one pass, so that its arrays stay in the processor's cache.
_CHUNK = 2500
_TOLERANCE = 2e-4


class SystemEnds(NamedTuple):
    """The fluid at the smallest and at the largest flow."""

    low: State
    high: State

    @property
    def low_load(self) -> Floats:
        return np.square(self.low.flow / self.high.flow)


def state_at(system: SystemEnds, load: Floats) -> State:
    """Return the fluid at a load. Beyond the two flows, only the pressures go on changing."""
    low, high = system
    along = (load - system.low_load) / (1 - system.low_load)
    within: Floats = along.clip(0.0, 1.0)

    def blend(at_low: Floats, at_high: Floats) -> Floats:
        return at_low + within * (at_high - at_low)

    p1 = low.p1 + along * (high.p1 - low.p1)
    dp = np.minimum(np.maximum(low.dp + along * (high.dp - low.dp), 1e-9), p1)
    liquid = gas = fraction = viscosity = None
    if low.liquid and high.liquid:
        density, vapor_pressure, ff = map(blend, low.liquid, high.liquid)
        liquid = Liquid(density, np.minimum(vapor_pressure, p1), ff)
    if low.gas and high.gas:
        density = p1 * blend(low.gas.density / low.p1, high.gas.density / high.p1)
        gas = Gas(density, blend(low.gas.gamma, high.gas.gamma))
    if low.gas_fraction is not None and high.gas_fraction is not None:
        fraction = blend(low.gas_fraction, high.gas_fraction)
    if low.viscosity is not None and high.viscosity is not None:
        viscosity = blend(low.viscosity, high.viscosity)
    return State(high.flow * np.sqrt(load), p1, dp, liquid, gas, fraction, viscosity)


def _residual(load: Floats, valve: Opening, system: SystemEnds) -> Floats:
    return np.square(capacity(valve, state_at(system, load)) / system.high.flow) - load


def _flow_between(valve: Opening, system: SystemEnds, least: Floats, most: Floats) -> Floats:
    """Return the flow over the largest flow, held between two loads."""
    # Where there is no sign change, a residual of zero pins the root to that end.
    at_least = np.maximum(_residual(least, valve, system), 0.0)
    at_most = np.minimum(_residual(most, valve, system), 0.0)
    load = find_roots(_residual, (least, most), (at_least, at_most), (valve, system), _TOLERANCE)
    return np.sqrt(np.minimum(np.maximum(load, least), most))


def installed_flow(table: ValveTable, body: Body, system: SystemEnds, travel: Floats) -> Floats:
    """Return the flow over the largest flow at any travel, out to where the drop runs out."""
    return flow_through(opening_at(table, body, travel, system.high), system)


def flow_through(valve: Opening, system: SystemEnds) -> Floats:
    """Return the flow over the largest flow that an opening passes in the system."""
    low, high = system
    most = np.full(len(high.flow), 1e4)
    for at_low, at_high, floor in ((low.dp, high.dp, 0.0), (low.p1, high.p1, 0.01)):
        fall = np.maximum(at_low - at_high, 1e-12) / (1 - system.low_load)
        most = np.minimum(most, 1 + at_high * (1 - floor) / fall)
    return _flow_between(valve, system, np.full(len(most), 1e-12), most)


def gain_range(
    table: ValveTable, body: Body, system: SystemEnds, low_travel: Floats, high_travel: Floats
) -> Floats:
    """Return the least and the greatest gain between two travels, as two rows."""
    extremes = np.empty((2, len(low_travel)))
    for start in range(0, len(low_travel), _CHUNK):
        rows = np.arange(start, min(start + _CHUNK, len(low_travel)))
        travel = low_travel[rows] + GAIN_SAMPLES * (high_travel[rows] - low_travel[rows])
        own = take(system, rows)
        valve = opening_at(table, take(body, rows), travel[1:-1], own.high)
        flow = np.ones(travel.shape)
        flow[0] = own.low.flow / own.high.flow
        flow[1:-1] = _flow_between(valve, own, own.low_load, flow[-1])
        gain = np.diff(flow, axis=0) / np.diff(travel, axis=0)
        extremes[:, rows] = gain.min(axis=0), gain.max(axis=0)
    return extremes
