"""Installed gain, and the rules on it."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from valvekit.model.arrays import Bools, Floats, Ints
from valvekit.model.findings import Flag, Rule
from valvekit.model.sources import WORKSHOP
from valvekit.selection.brief import Brief, SystemCurve
from valvekit.selection.hydraulics.capacity import Body, opening_at
from valvekit.selection.hydraulics.installed import (
    System,
    flow_through,
    gain_range,
)
from valvekit.selection.hydraulics.roots import take
from valvekit.selection.hydraulics.travel import solve_travel
from valvekit.selection.sheet import Sheet

HIGH_GAIN = Rule(
    "gain-high",
    "Installed gain reaches {value}, over {limit}, so small errors of travel upset the flow.",
    "Use a smaller valve.",
    WORKSHOP,
)
LOW_GAIN = Rule(
    "gain-low",
    "Installed gain falls to {value}, under {limit}, so the valve barely changes the flow there.",
    "Use another characteristic or size, or leave the valve more drop at high flow.",
    WORKSHOP,
    scale=0.25,
)
UNEVEN_GAIN = Rule(
    "gain-ratio",
    "Installed gain changes by a factor of {value}, over {limit}, so no tuning suits all flows.",
    "Use another characteristic or size.",
    WORKSHOP,
)
GAIN_UNKNOWN = Rule(
    "gain-not-judged",
    "Installed gain is not judged: {detail}.",
    "Give the smallest and largest flows of one system, or the valve authority.",
    WORKSHOP,
    judged=False,
)
SYSTEM_AT_FAULT = Rule(
    "system-drop-collapses",
    "No valve meets the gain rules: at the largest flow the drop is only {value} of that at the "
    "smallest. The system is at fault, not the valve.",
    "Leave the valve more drop at high flow, with a higher or flatter pump curve or less friction.",
    WORKSHOP,
    "share",
)
GAIN_RULES = frozenset(rule.code for rule in (HIGH_GAIN, LOW_GAIN, UNEVEN_GAIN))


def _end(brief: Brief, name: str) -> int:
    index = getattr(brief.system, name) if isinstance(brief.system, SystemCurve) else None
    return -1 if index is None else int(index)


def systems(sheet: Sheet, where: Bools) -> Iterator[tuple[Ints, Body, System]]:
    """Yield these rows with their systems: the turbulent ones, then the far slower viscous ones."""
    viscous = sheet["viscous"].any(axis=0)
    for is_viscous in (False, True):
        if len(rows := np.flatnonzero(where & (viscous == is_viscous))):
            system = sheet.block.system
            if not is_viscous:
                system = System(*(end._replace(viscosity=None) for end in system))
            yield rows, take(sheet.body, rows), take(system, sheet.case[rows])


def _gains(sheet: Sheet, wanted: Bools) -> Floats:
    low, high = (sheet.of_case(n, partial(_end, name=n)) for n in ("low_index", "high_index"))
    judged = wanted & (high >= 0) & (sheet["capacity_share"] >= 1).all(axis=0)
    gains = np.full((2, sheet.shape[1]), np.nan)
    for rows, body, system in systems(sheet, judged):
        start, end = sheet["travel"][low[rows], rows], sheet["travel"][high[rows], rows]
        if len(unsized := np.flatnonzero(low[rows] < 0)):
            made_up = take(body, unsized), take(system.low, unsized)
            start[unsized] = solve_travel(sheet.table, *made_up).travel
        rising = np.flatnonzero(end > start + 1e-9)
        body, system = take(body, rising), take(system, rising)
        gains[:, rows[rising]] = gain_range(sheet.table, body, system, start[rising], end[rising])
    return gains.clip(min=0.0)


def gain_flags(sheet: Sheet, wanted: Bools) -> Iterator[Flag]:
    """Work out the gain of the wanted rows, put it on the sheet, and judge it."""
    least, most = sheet["gain_min"], sheet["gain_max"] = _gains(sheet, wanted)
    limits, ratio = sheet.limits, most / np.maximum(least, 1e-3)
    yield HIGH_GAIN.flag("caution", most > limits.max_gain, most, limits.max_gain)
    yield LOW_GAIN.flag("caution", least < limits.min_gain, least, limits.min_gain)
    yield UNEVEN_GAIN.flag("caution", ratio > limits.gain_ratio, ratio, limits.gain_ratio)
    why = sheet.of_case("no_system", lambda b: b.system if isinstance(b.system, str) else "")
    for reason in sorted(set(sheet.block.by_case("no_system").tolist()) - {""}):
        yield GAIN_UNKNOWN.flag("info", why == reason, detail=reason)
    falling = wanted & (why == "") & np.isnan(most) & (sheet["capacity_share"] >= 1).all(axis=0)
    yield GAIN_UNKNOWN.flag("info", falling, detail="the largest flow needs no more travel")


def reserve_and_turndown(sheet: Sheet) -> Floats:
    """Return the spare flow at full travel over the largest flow, and the turndown, as two rows."""
    figures = np.full((2, sheet.shape[1]), np.nan)
    table, limits = sheet.table, sheet.limits
    for rows, body, system in systems(sheet, np.isfinite(sheet["gain_max"])):
        twice = np.tile(np.arange(len(rows)), 2)
        body, system = take(body, twice), take(system, twice)
        travel = np.repeat([1.0, min(limits.min_travel.si, 1.0)], len(rows))
        stated, rated = sheet.of_valve("min_cv")[rows], sheet["rated_cv"][rows]
        least_cv = np.where(np.isnan(stated), rated / limits.rangeability, stated)
        cv = np.maximum(table.at("cv", table.locate(body.valve, travel)), least_cv[twice])
        opening = opening_at(table, body, travel, system.high, cv)
        most, least = flow_through(opening, system).reshape(2, -1)
        figures[:, rows] = most - 1, most / least
    return figures
