"""One valve's installed curves, for plots."""

from collections.abc import Mapping
from dataclasses import fields, replace
from typing import Any

import numpy as np

from valvekit.model.arrays import Floats
from valvekit.model.case import Case
from valvekit.model.duty import PointState
from valvekit.model.rating import Curves
from valvekit.registry.registry import Registry
from valvekit.selection.block import Block
from valvekit.selection.brief import SystemCurve
from valvekit.selection.hydraulics.installed import GAIN_SAMPLES, installed_flow
from valvekit.selection.hydraulics.roots import take
from valvekit.selection.request import Names, Request, one_valve
from valvekit.selection.rules.gain import systems
from valvekit.selection.sheet import Sheet
from valvekit.selection.single import rank

_STEPS = 25
_TRAVELS = np.linspace(0.0, 1.0, 101)


def _between(system: SystemCurve) -> tuple[PointState, ...]:
    low, high = system.low, system.high
    ends = {
        field.name: (getattr(low, field.name), getattr(high, field.name)) for field in fields(low)
    }
    numbers = {
        k: (a, b) for k, (a, b) in ends.items() if isinstance(a, float) and isinstance(b, float)
    }
    states = []
    for step, flow in enumerate(np.linspace(low.mass_flow, high.mass_flow, _STEPS).tolist(), 1):
        along = (flow**2 - low.mass_flow**2) / (high.mass_flow**2 - low.mass_flow**2)
        blend: dict[str, Any] = {key: a + along * (b - a) for key, (a, b) in numbers.items()}
        blend.update(name=str(step), mass_flow=flow)
        states.append(replace(high, **blend))
    return tuple(states)


def _flows(sheet: Sheet, travel: Floats) -> Floats:
    _, body, system = next(systems(sheet, np.ones(1, dtype=bool)))
    repeated = np.zeros(len(travel), dtype=np.intp)
    flow = installed_flow(sheet.table, take(body, repeated), take(system, repeated), travel)
    return np.where(travel > 0, flow, 0.0)


def curves(
    case: Case,
    valve: str | None = None,
    registry: Registry | None = None,
    *,
    policy: Mapping[str, Any] | None = None,
    models: Names = (),
) -> Curves:
    """Follow one valve along the system curve that is fitted through the case's points."""
    request = Request.of(registry, policy, models)
    table, entrants = one_valve(case, valve, request.registry)
    brief = request.brief(case)
    system, points = brief.system, brief.duty.points
    if isinstance(system, SystemCurve):
        points = _between(system)
        brief = replace(brief, system=SystemCurve(points[0], points[-1], 0, _STEPS - 1))
    brief = replace(brief, duty=replace(brief.duty, points=points, device=None))
    sized = rank(brief, request.registry, table, entrants).candidates[0]
    travel = flow = gain_flow = gain = np.zeros(0)
    if isinstance(system, SystemCurve):
        sheet = Sheet(Block([brief], table), np.zeros(1, np.intp), entrants.valves)
        travel, flow = 100 * _TRAVELS, _flows(sheet, _TRAVELS) * system.high.mass_flow
        if sized.gain:
            start, end = sheet["travel"][[0, -1], 0]
            samples = start + GAIN_SAMPLES[:, 0] * (end - start)
            relative = _flows(sheet, samples)
            gain = np.diff(relative) / np.diff(samples)
            gain_flow = (relative[1:] + relative[:-1]) / 2 * system.high.mass_flow
    return Curves(
        valve=sized.id,
        travel_percent=tuple(travel.tolist()),
        mass_flow_kg_s=tuple(flow.tolist()),
        gain_flow_kg_s=tuple(gain_flow.tolist()),
        gain=tuple(gain.tolist()),
        conditions=points,
        sized=sized,
    )
