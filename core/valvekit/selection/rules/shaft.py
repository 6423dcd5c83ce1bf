"""The rule on a shaft's own limit. No choice of actuator changes it, so it is scored."""

import numpy as np

from valvekit.model.arrays import Floats
from valvekit.model.findings import Flag
from valvekit.registry.table import ValveTable
from valvekit.selection.actuation.loads import torque_load
from valvekit.selection.actuation.rules import SHAFT_OVERLOAD
from valvekit.selection.fit import Fit
from valvekit.selection.sheet import Sheet

_STEPS = 200


def _factors(table: ValveTable) -> tuple[Floats, Floats]:
    """Return A and B by valve and seat, and by valve and travel the largest C on the way there."""
    breakout = np.zeros((2, len(table), max(len(valve.seats) for valve in table.valves)))
    dynamic = np.zeros((len(table), _STEPS + 1))
    for index, valve in enumerate(table.valves):
        if valve.rotary and valve.max_torque is not None:
            loads = [torque_load(valve, seat) for seat in valve.seats]
            breakout[:, index, : len(loads)] = [[x.a for x in loads], [x.b for x in loads]]
            angles = np.linspace(valve.angle(0.0) or 0.0, valve.angle(1.0) or 90.0, _STEPS + 1)
            dynamic[index] = np.maximum.accumulate(np.interp(angles, loads[0].angles, loads[0].c))
    return breakout, dynamic


def shaft_flag(sheet: Sheet, fit: Fit) -> Flag:
    """Caution valves whose breakout or dynamic torque is over their catalog's limit."""
    breakout, dynamic = sheet.table.cached("torque", lambda: _factors(sheet.table))
    a, b = breakout[:, sheet.valve, sheet.pick(fit.seat.option)]
    c = dynamic[sheet.valve, np.rint(sheet["travel"] * _STEPS).astype(np.intp)]
    flowing = np.where(sheet["passing"], c * np.minimum(sheet["dp"], sheet["choked_dp"]), 0.0)
    torque = np.maximum(a * sheet.of_case("design.shutoff_dp_pa") + b, flowing.max(axis=0))
    limit = sheet.of_valve("max_torque")
    return SHAFT_OVERLOAD.flag("caution", torque > limit, torque, limit)
