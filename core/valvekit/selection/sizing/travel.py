"""Sizing: the first travel at which each valve passes its flow."""

from typing import NamedTuple

import numpy as np

from valvekit.equations import reynolds
from valvekit.model.units.arrays import Bools, Floats, Ints
from valvekit.registry.table import ValveTable, cubic_at
from valvekit.selection.sizing.capacity import Body, State, capacity, least_cv, opening, opening_at
from valvekit.selection.sizing.roots import find_roots, take

_TOLERANCE = 1e-6
_FINE_GRID = np.linspace(0.0, 1.0, 51)[1:, None]
#: A valve this close to passing at a knot may pass between two of them.
_NEAR_MISS = 0.9


class Solution(NamedTuple):
    """One element for each valve and point."""

    #: 1 where the valve cannot pass the flow, and 0 where there is none.
    travel: Floats
    #: Where it cannot: the share of the flow that it passes at best. Otherwise 1.
    share: Floats
    viscous: Bools


def _share_at_knot(table: ValveTable, body: Body, state: State, knot: Ints) -> Floats:
    """Return the capacity over the flow at the end of some interval of each valve."""
    index = knot * len(table) + body.valve
    fl = table.fl.knots.take(index) if state.liquid else None
    xt = table.xt.knots.take(index) if state.gas else None
    return capacity(opening(table.cv.knots.take(index), fl, xt, body.reducers), state) / state.flow


def _passing_knot(table: ValveTable, body: Body, state: State) -> tuple[Ints, Floats]:
    """Return the first knot that passes the flow, and the share there; if none does, the best."""
    knot = table.first_knot_of(body.valve, least_cv(body, state))
    share = _share_at_knot(table, body, state, knot)
    # Few flows need much more than that least Cv, so only those few are tried at every knot.
    if len(short := np.flatnonzero(share < 1)):
        knot[short] = np.minimum(knot[short] + 1, len(table.cv.knots) - 1)
        share[short] = _share_at_knot(table, take(body, short), take(state, short), knot[short])
    if len(short := np.flatnonzero(share < 1)):
        every = np.arange(len(table.cv.knots))[:, None]
        shares = _share_at_knot(table, take(body, short), take(state, short), every)
        knot[short] = np.minimum(shares, 1.0).argmax(axis=0)
        share[short] = shares[knot[short], np.arange(len(short))]
    return knot, share


def _in_interval(
    along: Floats, cv: Floats, fl: Floats | None, xt: Floats | None, body: Body, state: State
) -> Floats:
    fl, xt = (None if factor is None else cubic_at(factor, along) for factor in (fl, xt))
    return capacity(opening(cubic_at(cv, along), fl, xt, body.reducers), state) / state.flow - 1


def _solve_at_knots(table: ValveTable, body: Body, state: State) -> Solution:
    knot, share = _passing_knot(table, body, state)
    travel = np.ones(len(knot))
    if len(found := np.flatnonzero(share >= 1)) < len(knot):
        body, state, knot = take(body, found), take(state, found), knot[found]
    before = _share_at_knot(table, body, state, np.maximum(knot - 1, 0)) * (knot > 0)
    interval = table.first.take(body.valve) + knot
    cubics = (
        curve.cubics.take(interval, axis=1) if needed else None
        for curve, needed in ((table.cv, True), (table.fl, state.liquid), (table.xt, state.gas))
    )
    ends, residuals = (np.zeros(len(knot)), np.ones(len(knot))), (before - 1, share[found] - 1)
    along = find_roots(_in_interval, ends, residuals, (*cubics, body, state), _TOLERANCE)
    start = table.start.take(interval)
    travel[found] = start + along.clip(0.0, 1.0) * (table.end.take(interval) - start)
    return Solution(travel, np.minimum(share, 1.0), np.zeros(len(travel), dtype=bool))


def _solve_finely(table: ValveTable, body: Body, state: State) -> Solution:
    def share_at(travel: Floats, body: Body, state: State) -> Floats:
        return capacity(opening_at(table, body, travel, state), state) / state.flow

    shares = share_at(np.repeat(_FINE_GRID, len(body.valve), axis=1), body, state)
    best = shares.max(axis=0)
    travel, found = np.ones(len(best)), np.flatnonzero(best >= 1)
    step = (shares[:, found] >= 1).argmax(axis=0)
    travel[found] = find_roots(
        lambda *args: share_at(*args) - 1,
        (_FINE_GRID[step - 1, 0] * (step > 0), _FINE_GRID[step, 0]),
        (shares[step - 1, found] * (step > 0) - 1, shares[step, found] - 1),
        (take(body, found), take(state, found)),
        _TOLERANCE,
    ).clip(0.0, 1.0)
    return Solution(travel, np.minimum(best, 1.0), np.zeros(len(best), dtype=bool))


def _redo(table: ValveTable, body: Body, state: State, solution: Solution, where: Ints) -> None:
    if len(where):
        again = _solve_finely(table, take(body, where), take(state, where))
        solution.travel[where], solution.share[where] = again.travel, again.share


def solve_travel(table: ValveTable, body: Body, state: State) -> Solution:
    """Size flat arrays of valves and flowing points, with every factor taken at the travel found.

    Capacity need not rise with travel: reducers and a falling FL can make it peak early, and the
    Reynolds factor has steps. So the curve is scanned from closed, and the first crossing is kept.
    """
    turbulent = state._replace(viscosity=None)
    solution = _solve_at_knots(table, body, turbulent)
    near_miss = (solution.share < 1) & (solution.share > _NEAR_MISS)
    _redo(table, body, turbulent, solution, np.flatnonzero(near_miss))
    if state.viscosity is not None:
        position = table.locate(body.valve, solution.travel)
        cv, fl, fd = table.cv.at(position), table.fl.at(position), table.fd.at(position)
        bore = table.bore.take(body.valve)
        cv = np.maximum(cv / solution.share, 1e-30)
        number = reynolds.reynolds_number(state.flow, state.viscosity, cv, fl, fd, bore)
        solution.viscous[:] = number < reynolds.TURBULENT
        _redo(table, body, state, solution, np.flatnonzero(solution.viscous))
    return solution


def cv_beyond_rated(table: ValveTable, body: Body, state: State) -> Floats:
    """Return the Cv that valves too small would need, with their factors held at full travel.

    It is NaN where the reducers alone cannot pass the flow.
    """

    # For a liquid this is a straight line in x, which is (rated Cv / Cv)².
    def residual(x: Floats, body: Body, state: State) -> Floats:
        cv = table.rated_cv.take(body.valve) / np.sqrt(x)
        passed = capacity(opening_at(table, body, np.ones(len(x)), state, cv), state)
        return 1 - np.square(state.flow / passed)

    largest, rated = np.full(len(body.valve), 1e-16), np.ones(len(body.valve))
    at_largest = residual(largest, body, state)
    found = np.flatnonzero(at_largest > 0)
    args = take(body, found), take(state, found)
    ends = largest[found], rated[found]
    x = np.full(len(body.valve), np.nan)
    x[found] = find_roots(
        residual, ends, (at_largest[found], residual(ends[1], *args)), args, _TOLERANCE
    )
    return np.asarray(table.rated_cv.take(body.valve) / np.sqrt(x))
