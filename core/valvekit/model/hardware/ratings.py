"""The gauge pressure that a body holds, by its class or PN rating, material and temperature."""

from collections.abc import Hashable, Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from valvekit.model.hardware.materials import BodyMaterial, RatingTable, built_in
from valvekit.model.packaged import read_data
from valvekit.model.units.arrays import Floats
from valvekit.model.units.quantities import IRON_CLASSES, PN_RATINGS, PRESSURE_CLASSES
from valvekit.model.units.tables import ZERO_CELSIUS

#: An ASME class as its number, or an EN rating such as "PN 40".
Flange = int | str
FLANGES: tuple[Flange, ...] = (*PRESSURE_CLASSES, *IRON_CLASSES, *(f"PN {n}" for n in PN_RATINGS))
#: Limits are set in both °F and °C, so a table in one may end this far short of one in the other.
_ROUNDING = 2.0
#: Class 600 holds about 102 bar when cold.
_CLASS_PER_PN = 600 / 102
_ON_GRID: dict[Hashable, tuple[Floats, float, bool]] = {}


class RatingCurve(NamedTuple):
    """Pa gauge against K."""

    temperature: Floats
    pressure: Floats


def flange_name(flange: Flange) -> str:
    """Return "class 300" or "PN 40"."""
    return flange if isinstance(flange, str) else f"class {flange}"


def as_class(flange: Flange) -> float:
    """Return a rating as a class number, to compare both standards. All up to class 150 are one."""
    return max(int(flange[3:]) * _CLASS_PER_PN if isinstance(flange, str) else flange, 150)


@cache
def _tables() -> dict[str, RatingTable]:
    return {k: RatingTable.model_validate(v) for k, v in read_data("ratings.toml")["table"].items()}


def table_names() -> list[str]:
    """Return the names of the built-in tables."""
    return list(_tables())


def _table(table: str | RatingTable | None, large: bool = False) -> RatingTable | None:
    found = _tables()[table] if isinstance(table, str) else table
    return _tables()[found.above_12_in] if found and large and found.above_12_in else found


def _column(table: RatingTable | None, flange: Flange) -> RatingCurve | None:
    if table is None:
        return None
    like, scale = flange, 1.0
    if isinstance(flange, str) and flange not in table.pressure:
        like = next((key for key in table.pressure if isinstance(key, str)), "PN 100")
        scale = int(flange[3:]) / int(like[3:]) * (int(flange[3:]) <= table.highest_pn)
    elif isinstance(flange, int) and flange not in table.pressure and flange > 300:
        like, scale = 600, flange / 600
    if like not in table.pressure or not scale:
        return None
    bar = table.pressure[like]
    kelvin = [celsius + ZERO_CELSIUS for celsius in table.temperature[: len(bar)]]
    beyond = bar[-1] + (bar[-1] - bar[-2]) / (kelvin[-1] - kelvin[-2]) * _ROUNDING
    pascal = 1e5 * scale * np.array([*bar, beyond])
    return RatingCurve(np.array([*kelvin, kelvin[-1] + _ROUNDING]), pascal)


def rating_curve(material: BodyMaterial, flange: Flange, large: bool = False) -> RatingCurve | None:
    """Return a body's ratings, or ``None`` if no table has them. ``large`` is over 12 in."""
    table = _table(material.table, large)
    if isinstance(flange, int):
        # A steel body has no iron flange of its own, and is at least as strong as one.
        mating = {125: 150, 250: 300}.get(flange, flange)
        return _column(table, flange) or _column(table, mating)
    if material.pn_table:
        return _column(_table(material.pn_table), flange)
    if (own := _column(table, flange)) or not (asme := _column(table, 600)):
        return own
    steel = _column(_tables()["3E0"], flange)
    assert steel is not None
    derated = steel.pressure[0] * asme.pressure / asme.pressure[0]
    # Carbon steel's table is a bound only while it does not creep, which these grades do later.
    bound = np.interp(np.minimum(asme.temperature, ZERO_CELSIUS + 400), *steel)
    return RatingCurve(asme.temperature, np.minimum(derated, bound))


def stand_in_note(material: BodyMaterial, flange: Flange) -> str | None:
    """Say which table rates a body, where that is not the material's own."""
    if isinstance(flange, int):
        whose = material.stand_in and f"the table for {material.stand_in}"
    elif not material.pn_table:
        whose = "its ASME table, scaled to the PN"
    else:
        table = _table(material.pn_table)
        own = isinstance(material.pn_table, RatingTable) or material.name.startswith("EN-")
        whose = None if own or not table else f"the flange table of {table.source}"
    return whose and f"{material.name} is rated by {whose}."


class BodyRatings:
    """Some bodies' ratings on one grid of temperatures, so that one look-up gives them all."""

    def __init__(self, bodies: Sequence[tuple[BodyMaterial | None, Flange, bool]]) -> None:
        """Take each body's material, if it is known, its flange, and whether it is large."""
        self._grid = _strongest()[0]
        pascal, lowest, highest, rated = zip(*(_on_grid(*body) for body in bodies), strict=True)
        self._pascal, self._lowest, self._highest = (
            np.ascontiguousarray(np.transpose(pascal)),
            np.array(lowest),
            np.array(highest),
        )
        #: Where false, the figure is only a bound: that of the strongest material in the class.
        self.rated = np.array(rated)

    def at(self, hottest: Floats, coldest: Floats) -> Floats:
        """Return each body's rating for each duty; minus infinity outside its temperatures."""
        place = np.interp(hottest, self._grid, np.arange(len(self._grid)))
        below = np.minimum(place.astype(np.intp), len(self._grid) - 2)
        low, high = self._pascal[below], self._pascal[below + 1]
        within = (coldest[:, None] >= self._lowest - 1e-6) & (
            hottest[:, None] <= self._highest + 1e-6
        )
        return np.where(within, low + (place - below)[:, None] * (high - low), -np.inf)


def _on_grid(
    material: BodyMaterial | None, flange: Flange, large: bool
) -> tuple[Floats, float, float, bool]:
    """Return a body's ratings, its lowest and highest temperature, and whether a table rates it."""
    tables = (material.table, material.pn_table) if material else (None, None)
    key = *(t.model_dump_json() if isinstance(t, RatingTable) else t for t in tables), flange, large
    if key not in _ON_GRID:
        grid, strongest = _strongest()
        bound, own = strongest[flange], material and rating_curve(material, flange, large)
        pascal = np.minimum(np.interp(grid, *(own or bound)), np.interp(grid, *bound))
        end = min((own or bound).temperature[-1], bound.temperature[-1])
        _ON_GRID[key] = pascal, end, bool(own)
    pascal, end, rated = _ON_GRID[key]
    lowest, highest = (material.lowest.si, material.highest.si) if material else (0.0, np.inf)
    return pascal, lowest, min(end, highest), rated


@cache
def _strongest() -> tuple[Floats, dict[Flange, RatingCurve]]:
    """Return every temperature of the tables, and for each flange the most that any body holds."""
    knots = {t for table in _tables().values() for t in table.temperature}
    ends = {
        table.temperature[len(bar) - 1]
        for table in _tables().values()
        for bar in table.pressure.values()
    }
    grid = np.array(sorted(knots | {end + _ROUNDING for end in ends})) + ZERO_CELSIUS
    distinct = {(body.table, body.pn_table): body for body in built_in().bodies}.values()
    curves = {}
    for flange in FLANGES:
        found = filter(None, (rating_curve(body, flange) for body in distinct))
        most = np.max([np.interp(grid - 1e-9, *curve, right=0.0) for curve in found], axis=0)
        curves[flange] = RatingCurve(grid[most > 0], most[most > 0])
    return grid, curves
