"""The sheet: every figure of valves tried on duties, each worked out when it is first needed.

A row is one valve on one duty. Figures of a row are shaped (rows,), and figures of an operating
point (points, rows).
"""

import copy
import math
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from valvekit.equations import sizing
from valvekit.model.arrays import Bools, Floats, Ints
from valvekit.model.policy import Limits
from valvekit.model.valve import Valve
from valvekit.registry.table import CURVES, Position
from valvekit.selection.block import Block
from valvekit.selection.brief import Brief
from valvekit.selection.hydraulics import capacity
from valvekit.selection.hydraulics.roots import take
from valvekit.selection.hydraulics.travel import Solution, cv_beyond_rated, solve_travel
from valvekit.selection.resolve import pipework

_PIPE = {
    "pipe_size_in": "size_in",
    "pipe_bore": "bore",
    "pipe_wall": "wall",
    "pipe_wall_40": "wall_40",
}
_OF_VALVE = ("size_in", "bore", "port", "rated_cv")


def at_any_point(where: Bools) -> Bools:
    """Return the rows for which a mask of points and rows is true anywhere."""
    return np.asarray(where.any(axis=0))


class Sheet:
    """Valves on the duties of one block. ``sheet[name]`` is any quantity that a `Flow` has.

    It is a figure of the fluid, the valve or the pipe, one that a later step put here, or else the
    result of the method ``_name`` below.
    """

    def __init__(self, block: Block, case: Ints, valve: Ints) -> None:
        self.block, self.table, self.case, self.valve = block, block.table, case, valve
        self.shape = len(block.fluid["p1"]), len(case)
        self._figures: dict[str, NDArray[Any]] = {"valve_index": valve}

    @property
    def limits(self) -> Limits:
        return self.block.policy.limits

    @property
    def valves(self) -> Sequence[Valve]:
        return self.table.valves

    def __getitem__(self, name: str) -> NDArray[Any]:
        if name not in self._figures:
            self._figures[name] = self._compute(name)
        return self._figures[name]

    def __contains__(self, name: str) -> bool:
        return name in self._figures

    def __setitem__(self, name: str, values: NDArray[Any]) -> None:
        self._figures[name] = values

    def column(self, name: str) -> NDArray[Any]:
        """Return one quantity for every point and row, flat."""
        values = self[name]
        return values.ravel() if values.ndim == 2 else np.tile(values, self.shape[0])

    def changed(self, **figures: Floats) -> Self:
        """Return this sheet with some figures replaced."""
        other = copy.copy(self)
        other._figures = self._figures | figures
        return other

    def of_case(self, key: str, figure: Callable[[Brief], Any] | None = None) -> NDArray[Any]:
        """Return a figure of each row's duty: see `Block.by_case`."""
        return self.block.by_case(key, figure).take(self.case)

    def of_valve(self, key: str, figure: Callable[[Valve], Any] | None = None) -> NDArray[Any]:
        """Return a figure of each row's valve: an attribute, unless a function is given."""
        column = self.table.derived(key, figure) if figure else self.table.column(key)
        return column.take(self.valve)

    def pick(self, by_case_and_valve: NDArray[Any]) -> NDArray[Any]:
        """Return each row's element of an array shaped (cases, valves)."""
        return by_case_and_valve.take(self._pair)

    @cached_property
    def _pair(self) -> Ints:
        return self.case * len(self.table) + self.valve

    def _compute(self, name: str) -> NDArray[Any]:
        if name in self.block.fluid:
            return self.block.fluid[name].take(self.case, axis=1)
        if name in CURVES:
            return self.table.at(name, self._position)
        if name in _OF_VALVE:
            return self.of_valve(name)
        if name in _PIPE:
            if self.block.has_line:
                return self.of_case(f"duty.line.outlet.{_PIPE[name]}")
            return self.of_valve(name, lambda valve: getattr(pipework(valve.size_in), _PIPE[name]))
        if condition := name.partition("condition:")[2]:
            return self.of_case(name, lambda brief: condition in brief.duty.case.require.conditions)
        if not hasattr(type(self), f"_{name}"):
            raise AttributeError(f'"{name}" is not known yet when this kind of model runs')
        return np.asarray(getattr(self, f"_{name}")())

    @cached_property
    def body(self) -> capacity.Body:
        """Each row's valve between its reducers."""
        bores = [self["bore"], self["bore"]]
        for side, name in enumerate(("inlet", "outlet") if self.block.has_line else ()):
            same_size = self["size_in"] == self.of_case(f"duty.line.{name}.size_in")
            flush = same_size & self.of_case(f"duty.line.{name}.nominal")
            bores[side] = np.where(flush, self["bore"], self.of_case(f"duty.line.{name}.bore"))
        return capacity.Body(self.valve, sizing.reducers(self["bore"], *bores))

    @cached_property
    def _fluid_index(self) -> Ints:
        return np.arange(self.shape[0])[:, None] * len(self.block.briefs) + self.case

    @cached_property
    def state(self) -> capacity.State:
        """The fluid at each point and row."""
        return take(self.block.state, self._fluid_index)

    def _elements(self, where: Bools) -> tuple[Ints, capacity.Body, capacity.State]:
        elements = np.flatnonzero(where)
        state = take(self.block.state, self._fluid_index.take(elements))
        return elements, take(self.body, elements % self.shape[1]), state

    @cached_property
    def _solution(self) -> Solution:
        whole = Solution(
            np.zeros(self.shape), np.ones(self.shape), np.zeros(self.shape, dtype=bool)
        )
        elements, body, state = self._elements(self["flowing"])
        for into, values in zip(whole, solve_travel(self.table, body, state), strict=True):
            into.ravel()[elements] = values
        return whole

    @cached_property
    def _position(self) -> Position:
        return self.table.locate(self.valve, self["travel"])

    def _travel(self) -> Floats:
        return self._solution.travel

    def _capacity_share(self) -> Floats:
        return self._solution.share

    def _viscous(self) -> Bools:
        return self._solution.viscous

    def _passing(self) -> Bools:
        return np.asarray(self["flowing"] & (self["capacity_share"] >= 1))

    def _cv_required(self) -> Floats:
        cv = self["cv"].copy()
        elements, body, state = self._elements(self["capacity_share"] < 1)
        if len(elements):
            if not self["viscous"].any():
                state = state._replace(viscosity=None)
            cv.ravel()[elements] = cv_beyond_rated(self.table, body, state)
        return cv

    def _fp(self) -> Floats:
        return sizing.piping_factor(self["cv"], self.body.reducers)

    def _flp(self) -> Floats:
        return sizing.installed_fl(self["cv"], self["fl"], self.body.reducers)

    def _choked_dp(self) -> Floats:
        fl, xt = (
            self["fl"] if self.block.has_liquid else None,
            self["xt"] if self.block.has_gas else None,
        )
        opening = capacity.opening(self["cv"], fl, xt, self.body.reducers)
        liquid, gas = capacity.choked_drops(opening, self.state)
        if liquid is None or gas is None:
            return np.asarray(gas if liquid is None else liquid)
        # A mixture's flow stops rising only once both its phases have choked.
        return np.fmax(np.where(self["gas"], np.nan, liquid), np.where(self["liquid"], np.nan, gas))

    def _choked(self) -> Bools:
        return np.asarray(self["flowing"] & (self["dp"] >= self["choked_dp"]))

    def _outlet_velocity(self) -> Floats:
        narrower = self["pipe_size_in"] < self["size_in"]
        area = math.pi / 4 * np.square(np.where(narrower, self["pipe_bore"], self["bore"]))
        return np.asarray(self["mass_flow"] / (self["outlet_density"] * area))

    def _outlet_mach(self) -> Floats:
        return np.where(
            self["gas"], self["outlet_velocity"] / self["outlet_speed_of_sound"], np.nan
        )

    def _atmosphere(self) -> Floats:
        return self.of_case("duty.case.atmosphere")

    @cached_property
    def reynolds(self) -> tuple[Floats, Floats]:
        """The valve Reynolds number and FR, at the required Cv."""
        cv = np.where(self["flowing"], self["cv_required"], np.nan)
        valve = capacity.Viscous(cv, self["fl"], self["fd"], self["bore"], self["rated_cv"])
        return capacity.reynolds_terms(valve, self.state.flow, self["viscosity"])
