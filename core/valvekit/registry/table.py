"""Valves compiled into arrays, so that the engine can work on all of them at once."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from functools import cached_property
from typing import Any, Generic, NamedTuple, TypeVar, TypeVarTuple

import numpy as np

from valvekit.equations.interpolation import pchip_cubics
from valvekit.model.hardware.evidence import credit_of, without
from valvekit.model.hardware.valve import Valve
from valvekit.model.units.arrays import Array, Floats, Ints
from valvekit.registry.models import TrimDesign

T = TypeVar("T")
R = TypeVar("R")
H = TypeVar("H", bound=Hashable)
Ts = TypeVarTuple("Ts")
_FACTORS = "fd", "xfz", "kc"
CURVES = ("cv", "fl", "xt", *_FACTORS)
#: Travel is cut into this many cells, to find an interval by one look-up and not by a search.
_CELLS = 200


class Position(NamedTuple):
    """Places on the valves' curves: the interval's number in the table, and 0 to 1 along it."""

    interval: Ints
    along: Floats


class Columns(Generic[T]):
    """Figures of some valves or duties as arrays, each worked out once."""

    def __init__(self, items: Sequence[T]) -> None:
        self.items = items
        self._cache: dict[Hashable, Any] = {}

    def __getstate__(self) -> dict[str, Any]:
        return self.__dict__ | {"_cache": {}}

    def column(self, figure: Callable[[T, *Ts], Any], *more: *Ts) -> Array:
        """Return ``figure(item, *more)`` for every item. ``None`` becomes NaN.

        It is remembered by the function's code, so the function must not close over anything.
        """
        key = id(figure.__code__), more
        found: Array | None = self._cache.get(key)
        if found is None:
            assert figure.__closure__ is None
            values = [figure(item, *more) for item in self.items]
            found = self._cache[key] = np.array([np.nan if v is None else v for v in values])
        return found

    def distinct(self, figure: Callable[[T], H]) -> tuple[list[H], Ints]:
        """Return the distinct values of a figure, and each item's index among them."""
        numbers: dict[H, int] = {}
        index = [numbers.setdefault(figure(item), len(numbers)) for item in self.items]
        return list(numbers), np.array(index, dtype=np.intp)

    def cached(self, key: Hashable, compute: Callable[[], R]) -> R:
        """Remember something that depends only on these items and the key."""
        if key not in self._cache:
            self._cache[key] = compute()
        result: R = self._cache[key]
        return result


def cubic_at(cubic: Floats, along: Floats) -> Floats:
    """Return the value of cubics whose four coefficients are rows, the constant first."""
    value: Floats = cubic[3] * along
    for power in (2, 1):
        value += cubic[power]
        value *= along
    value += cubic[0]
    return value


class CurveTable:
    """One factor of every valve against travel, as a cubic for each interval."""

    def __init__(self, cubics: Floats, ends: Position) -> None:
        self.cubics, self._ends = cubics, ends

    @cached_property
    def knots(self) -> Floats:
        """Its value at the end of each interval, shaped (intervals, valves).

        A valve with fewer intervals than the most repeats its last.
        """
        return self.at(self._ends)

    def at(self, position: Position) -> Floats:
        """Return the value at each position."""
        return cubic_at(self.cubics.take(position.interval, axis=1), position.along)


class Factors(NamedTuple):
    """What models see of the valves: as their catalogs state it, or as the evidence bears out."""

    valves: list[Valve]
    fd: CurveTable
    xfz: CurveTable
    kc: CurveTable


class ValveTable(Columns[Valve]):
    """Every valve's curves as cubics, laid end to end, and its other figures as columns."""

    def __init__(self, valves: Sequence[Valve], designs: Mapping[str, TrimDesign]) -> None:
        self.valves = tuple(valves)
        self.designs = dict(designs)
        super().__init__(self.valves)
        grids = [valve.curves["cv"].travel for valve in valves]
        self._grids, grid_number = self.distinct(lambda valve: valve.curves["cv"].travel)
        self._grid_number: list[int] = grid_number.tolist()
        #: The number of intervals in each valve's curves, and the number of its first one.
        self.intervals = np.array([len(grid) - 1 for grid in grids], dtype=np.intp)
        self.first = np.cumsum(self.intervals) - self.intervals
        self.start = np.array([t for grid in grids for t in grid[:-1]])
        self.end = np.array([t for grid in grids for t in grid[1:]])
        steps = np.arange(self.intervals.max(initial=1))[:, None]
        interval = self.first + np.minimum(steps, self.intervals - 1)
        self._ends = Position(interval, np.ones(interval.shape))
        self.credits = Columns(tuple(map(credit_of, self.valves)))
        sized = [credit.sized for credit in self.credits.items]
        self.cv, self.fl, self.xt, self.fd, self.xfz, self.kc = (
            self._curve(sized, name) for name in CURVES
        )
        self._highest_cv = np.maximum.accumulate(self.cv.knots)
        self.as_stated = Factors(list(self.valves), self.fd, self.xfz, self.kc)
        judged = [credit.judged for credit in self.credits.items]
        self.as_credited = Factors(judged, *(self._curve(judged, name) for name in _FACTORS))
        self.bore, self.rated_cv = self.column(lambda v: v.bore), self.column(lambda v: v.rated_cv)
        self.ids = np.array([valve.id for valve in self.valves], dtype=object)
        self.index = {valve.id: index for index, valve in enumerate(self.valves)}
        self.generic = self.column(lambda v: v.generic)
        self.makers, self.maker_number = self.distinct(lambda v: v.maker)
        self.series_number = self.distinct(lambda v: v.id.rsplit("/", 2)[0])[1]
        cells = np.arange(_CELLS + 1) / _CELLS
        by_grid = [np.searchsorted(grid[1:-1], cells, side="right") for grid in self._grids]
        of_valve = np.array(by_grid, dtype=np.intp).reshape(-1, len(cells))[grid_number]
        self._cell_interval = (of_valve + self.first[:, None]).ravel()

    def __len__(self) -> int:
        return len(self.valves)

    def without_claim(self, key: str, valves: Ints) -> Factors:
        """Return factors in which these valves are credited as if this key were not published."""

        def unchanged() -> Factors:
            copies = (CurveTable(c.cubics.copy(), self._ends) for c in self.as_credited[1:])
            return Factors(list(self.as_credited.valves), *copies)

        factors, done = self.cached(("without", key), lambda: (unchanged(), set[int]()))
        if new := set(valves.tolist()) - done:
            for index in new:
                factors.valves[index] = credit_of(without(self.valves[index], key)).judged
            for name in _FACTORS:
                self._compile(factors.valves, name, new, getattr(factors, name).cubics)
            done |= new
        return factors

    def _compile(
        self, valves: Sequence[Valve], name: str, only: Iterable[int], cubics: Floats
    ) -> None:
        alike: dict[tuple[tuple[float, ...], int], list[int]] = defaultdict(list)
        for index in only:
            if curve := valves[index].curves.get(name):
                alike[curve.travel, self._grid_number[index]].append(index)
        for (knots, number), members in alike.items():
            grid = self._grids[number]
            values = np.array([valves[index].curves[name].value for index in members])
            where = self.first[members][:, None] + np.arange(len(grid) - 1)
            cubics[:, where] = pchip_cubics(np.array(knots), values, np.array(grid))

    def _curve(self, valves: Sequence[Valve], name: str) -> CurveTable:
        cubics = np.full((4, len(self.start)), np.nan)
        self._compile(valves, name, range(len(valves)), cubics)
        return CurveTable(cubics, self._ends)

    def first_knot_of(self, valve: Ints, cv: Floats) -> Ints:
        """Return the first knot at which each valve reaches a Cv; the last if it never does."""
        knot, span = np.zeros(len(valve), dtype=np.intp), len(self._highest_cv)
        while span > 1:
            half = span // 2
            knot += half * (self._highest_cv.take((knot + (half - 1)) * len(self) + valve) < cv)
            span -= half
        return knot

    def locate(self, valve: Ints, travel: Floats) -> Position:
        """Find relative travels, from 0 to 1, on the curves of the valves with these indices."""
        interval = self._cell_interval.take(
            valve * (_CELLS + 1) + (travel * _CELLS).astype(np.intp)
        )
        while (beyond := travel > (end := self.end.take(interval))).any():
            interval = interval + beyond
        start = self.start.take(interval)
        return Position(interval, (travel - start) / (end - start))
