"""The torque and thrust that valves need, as arrays, for the rules and the cost."""

import math
from functools import lru_cache

import numpy as np

from valvekit.model.hardware.evidence import is_proven, is_trusted
from valvekit.model.hardware.valve import Valve
from valvekit.model.units.arrays import Bools, Floats
from valvekit.registry.table import ValveTable
from valvekit.selection.construction.actuation.loads import (
    torque_load,
    typical_seat_load,
    typical_stem_limit,
    typical_stroke,
    typical_torque_factors,
    typical_unbalance_area,
)
from valvekit.selection.construction.seat import Seats
from valvekit.selection.duty.specification import Specification
from valvekit.selection.sizing.sized import SizedValves

_STEPS = 200


@lru_cache(maxsize=64)
def _angles(first: float, last: float) -> Floats:
    return first + np.linspace(0, 1, _STEPS + 1) * (last - first)


def _torque_factors(table: ValveTable) -> tuple[Floats, Floats]:
    """Return A and B by valve and seat, and by valve and travel the largest C on the way there."""
    breakout = np.zeros((2, len(table), max(len(valve.seats) for valve in table.valves)))
    dynamic = np.zeros((len(table), _STEPS + 1))
    for index, valve in enumerate(table.valves):
        if valve.rotary:
            loads = [torque_load(valve, seat, credited=True) for seat in valve.seats]
            breakout[:, index, : len(loads)] = [[x.a for x in loads], [x.b for x in loads]]
            angles = _angles(valve.angle(0.0) or 0.0, valve.angle(1.0) or 90.0)
            dynamic[index] = np.interp(angles, loads[0].angles, loads[0].c)
            if valve.torque_c and valve.basis["torque_c"] != "published":
                # Such a curve counts where it is over the typical one.
                own = torque_load(valve, valve.seats[0])
                dynamic[index] = np.maximum(dynamic[index], np.interp(angles, own.angles, own.c))
    return breakout, np.maximum.accumulate(dynamic, axis=1)


def needed_torque(sized: SizedValves, seats: Seats) -> Floats:
    """Return the larger of the breakout and the dynamic torque; zero for a sliding stem."""
    breakout, dynamic = sized.table.cached("torque", lambda: _torque_factors(sized.table))
    a, b = breakout[:, sized.valve, sized.pick(seats.option)]
    c = dynamic[sized.valve, np.rint(sized.travel * _STEPS).astype(np.intp)]
    flowing = np.where(sized.passing, c * np.minimum(sized.dp, sized.choked_dp), 0.0)
    return np.asarray(np.maximum(a * sized.shutoff_dp + b, flowing.max(axis=0)))


def _loaded_port(valve: Valve) -> float:
    return valve.port if is_proven(valve, "port") else max(valve.port, valve.bore)


def _usual_area(valve: Valve) -> float:
    balanced = bool(valve.balanced) and is_proven(valve, "balanced")
    return typical_unbalance_area(_loaded_port(valve), balanced)


def _unbalance_area(valve: Valve) -> float:
    if valve.unbalance_area is not None and is_proven(valve, "unbalance_area"):
        return valve.unbalance_area
    return max(_usual_area(valve), valve.unbalance_area or 0.0)


def _seat_loads(valve: Valve) -> list[tuple[float, float]]:
    return [typical_seat_load(name, True, _loaded_port(valve)) for name in ("IV", "V")]


def _wants_tight(spec: Specification) -> bool:
    return spec.duty.case.require.leakage_class in ("V", "VI")


def _known_soft(table: ValveTable) -> Bools:
    """Return, by valve and seat, those that are soft on the maker's word."""
    soft = np.zeros((len(table), max(len(valve.seats) for valve in table.valves)), dtype=bool)
    for row, valve in zip(soft, table.valves, strict=True):
        for index, seat in enumerate(valve.seats):
            row[index] = seat.kind == "soft" and (seat.basis == "published" or is_trusted(valve))
    return soft


def _seat_force(sized: SizedValves, seats: Seats) -> Floats:
    """Return the force for the class that the duty needs, not for the best that a seat can do."""
    table = sized.table
    soft = table.cached("soft", lambda: _known_soft(table))[sized.valve, sized.pick(seats.option)]
    # A class above IV is met by a soft seat at class IV's load, or by metal at class V's.
    lapped = sized.of_duty(_wants_tight) & ~soft
    load, slope = table.column(_seat_loads)[sized.valve, lapped.astype(np.intp)].T
    return np.asarray(math.pi * sized.of_valve(_loaded_port) * (load + slope * sized.shutoff_dp))


def needed_thrust(sized: SizedValves, seats: Seats) -> Floats:
    """Return the thrust to shut against the drop, by typical seat loads; zero if rotary."""
    thrust = _seat_force(sized, seats) + sized.of_valve(_unbalance_area) * sized.shutoff_dp
    return np.where(sized.of_valve(lambda valve: valve.rotary), 0.0, thrust)


def trusted_thrust(valve: Valve) -> float:
    """Return the floor of a stem's limit; infinite where that is published."""
    return math.inf if is_proven(valve, "max_thrust") else typical_stem_limit(valve.size_in)


def _neutral_factors(valve: Valve) -> tuple[float, float, float]:
    """Return the work of a stroke for each Pa of shutoff and of flowing drop, and at no drop."""
    if valve.rotary:
        a, b, c = typical_torque_factors(valve.style, valve.size_in)
        return a * math.pi / 2, c * math.pi / 2, b * math.pi / 2
    return _usual_area(valve) * typical_stroke(valve.size_in), 0.0, 0.0


def neutral_work(sized: SizedValves, seats: Seats) -> Floats:
    """Return the work that an actuator must do, in J, from style, size, port and balance alone.

    No catalog's own loads enter, so a maker loses nothing by printing them.
    """
    shut, flowing, friction = sized.table.column(_neutral_factors)[sized.valve].T
    drop = sized.duties.fluid.dp.max(axis=0).take(sized.case)
    stroke = sized.of_valve(lambda valve: 0.0 if valve.rotary else typical_stroke(valve.size_in))
    seating = _seat_force(sized, seats) * stroke
    return np.asarray(np.maximum(shut * sized.shutoff_dp + friction + seating, flowing * drop))
