"""What a valve asks of an actuator: the catalog's figures, or typical ones in their place."""

import math
from bisect import bisect_left
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Any

from valvekit.model.hardware.valve import Valve, ValveSeat
from valvekit.model.packaged import read_data
from valvekit.model.units.display import UnitSystem, show
from valvekit.model.units.fields import Basis
from valvekit.model.units.tables import INCH, LBF
from valvekit.selection.construction.actuation.service import Packing

_BASES: tuple[Basis, ...] = ("published", "derived", "typical")
#: Lengths this close are one size, as 19 mm and 3/4 in are.
SAME_SIZE = 1.02


@cache
def _typical() -> dict[str, Any]:
    return read_data("loads.toml")


def weakest(bases: Iterable[Basis]) -> Basis:
    """Return the basis that a figure made of these has."""
    return max(bases, key=_BASES.index)


def interpolate(x: float, xs: Sequence[float], ys: Sequence[float]) -> float:
    """Interpolate linearly, and carry the first and last segments on."""
    i = min(max(bisect_left(xs, x), 1), len(xs) - 1)
    return ys[i - 1] + (ys[i] - ys[i - 1]) * (x - xs[i - 1]) / (xs[i] - xs[i - 1])


def _row(rows: list[list[float]], inches: float) -> list[float]:
    return next(row[1:] for row in rows if inches <= row[0] * 1.001)


@lru_cache(maxsize=512)
def packing_friction(stem: float, packing: Packing, pressure_class: int) -> float:
    """Return the typical friction on a stem of this diameter."""
    table, inches = _typical()["packing"], stem / INCH
    if packing != "graphite":
        return float(table["per_inch_of_stem"][packing] * inches * LBF)
    by_stem = [interpolate(pressure_class, table["classes"], row) for row in table["graphite"]]
    return interpolate(inches, [0, *table["stems"]], [0, *by_stem]) * LBF


@dataclass(frozen=True)
class ThrustLoad:
    """The figures of a sliding-stem valve."""

    stroke: float
    #: The stems that it may have, its own first, each with the highest thrust that it carries.
    stems: tuple[tuple[float, float], ...]
    unbalance_area: float
    seat_load: float
    seat_slope: float
    extra: float
    #: Whether the drop holds the plug shut, so that opening takes as much as closing.
    held_shut: bool
    basis: Basis
    #: The typical figures, each as a phrase.
    assumed: tuple[str, ...]


def _stems(valve: Valve) -> tuple[tuple[float, float], ...]:
    usual = _typical()["sliding"]
    own = valve.stem or _row(usual["stem"], valve.size_in)[0] * INCH
    if valve.max_thrust is not None:
        return ((own, valve.max_thrust),)
    largest = usual["largest_stem"] * valve.size_in
    larger = [d * INCH for d in usual["stems"] if own * SAME_SIZE < d * INCH and d <= largest]
    stress = usual["stem_stress"] * LBF / INCH**2
    return tuple((stem, stress * math.pi / 4 * stem**2) for stem in (own, *larger))


def _unbalance_area(valve: Valve) -> tuple[float, str]:
    usual, balanced = _typical()["sliding"], valve.balanced
    if balanced is None:
        guide = "open" if valve.passage == "open" else "cage"
        balanced = valve.port > usual["balanced_above"][guide] * INCH
    plug = "a balanced plug" if balanced else "an unbalanced plug"
    return typical_unbalance_area(valve.port, balanced), plug


def typical_unbalance_area(port: float, balanced: bool) -> float:
    """Return the area on which the drop pushes a plug."""
    return (
        float(_typical()["sliding"]["balanced_area"] * INCH if balanced else math.pi / 4 * port)
        * port
    )


@lru_cache(maxsize=512)
def typical_seat_load(leakage_class: str, metal: bool, port: float) -> tuple[float, float]:
    """Return the load for each unit of circumference, and the further load for each Pa of drop."""
    row = "IV" if leakage_class in ("V", "VI") and not metal else leakage_class
    load, slope = _row(_typical()["seat_load"][row], port / INCH)
    return load * LBF / INCH, slope * INCH


@lru_cache(maxsize=512)
def typical_stroke(size_in: float) -> float:
    """Return the usual travel of a sliding stem."""
    return _row(_typical()["sliding"]["stroke"], size_in)[0] * INCH


@lru_cache(maxsize=512)
def typical_torque_factors(style: str, size_in: float) -> tuple[float, float, float]:
    """Return the usual A and B of a rotary valve, and C where it throttles, at 60 degrees."""
    usual = _typical()["rotary"][style]
    (a, a_power), (b, b_power), angles = usual["a"], usual["b"], usual["c"]
    c = interpolate(60, *zip((0, 0), *angles, strict=True)) * (size_in * INCH) ** 3
    return a * size_in**a_power * INCH**3, b * size_in**b_power * LBF * INCH, c


@lru_cache(maxsize=512)
def typical_stem_limit(size_in: float) -> float:
    """Return the thrust that the usual stem of a valve of this size carries."""
    usual = _typical()["sliding"]
    return float(usual["stem_stress"] * LBF * math.pi / 4 * _row(usual["stem"], size_in)[0] ** 2)


def thrust_load(valve: Valve, seat: ValveSeat, leakage_class: str, units: UnitSystem) -> ThrustLoad:
    """Gather the figures of a sliding-stem valve."""
    assumed, bases = [], [valve.basis["port"]]
    if (stroke := valve.stroke) is None:
        stroke = typical_stroke(valve.size_in)
    if valve.basis.get("stroke", "typical") == "typical":
        assumed.append(f"a stroke of {show(stroke, 'length', units)}")

    area, plug = _unbalance_area(valve)
    if valve.unbalance_area is not None:
        area, plug = valve.unbalance_area, "a plug"
        bases.append(valve.basis["unbalance_area"])
    else:
        bases.append("derived" if valve.balanced is False else "typical")
    if bases[-1] == "typical":
        assumed.append(f"{plug} with an unbalance area of {show(area, 'area', units)}")

    if seat.load is None:
        load, slope = typical_seat_load(leakage_class, seat.kind == "metal", valve.port)
    else:
        load, slope = seat.load, 0.0
    bases.append(seat.figure_basis.get("load", "typical"))
    if bases[-1] == "typical":
        assumed.append(f"the seat load for class {leakage_class}")

    return ThrustLoad(
        stroke=stroke,
        stems=_stems(valve),
        unbalance_area=area,
        seat_load=load,
        seat_slope=slope if seat.load_slope is None else seat.load_slope,
        extra=valve.extra_thrust or 0.0,
        held_shut=valve.flow_to == "close" and plug != "a balanced plug" and not valve.balanced,
        basis=weakest([*bases, valve.basis.get("extra_thrust", "published")]),
        assumed=tuple(assumed),
    )


@dataclass(frozen=True)
class TorqueLoad:
    """The figures of a rotary valve."""

    a: float
    b: float
    #: Factor C by degrees from closed, starting at zero.
    angles: tuple[float, ...]
    c: tuple[float, ...]
    basis: Basis
    #: The letters of the factors that are typical.
    assumed: tuple[str, ...]

    def c_at(self, angle: float) -> float:
        """Return factor C, which holds its last value."""
        return self.c[-1] if angle >= self.angles[-1] else interpolate(angle, self.angles, self.c)


def torque_load(valve: Valve, seat: ValveSeat, *, credited: bool = False) -> TorqueLoad:
    """Gather the figures of a rotary valve. A seat's own factors win.

    If ``credited``, a figure that is not published counts only where it is over the typical one.
    """
    usual, size = _typical()["rotary"][valve.style], valve.size_in
    bases: dict[str, Basis] = {}

    def factor(letter: str, fit: list[float], unit: float) -> float:
        key, typical = f"torque_{letter.lower()}", float(fit[0] * size ** fit[1] * unit)
        for holder, basis in ((seat, seat.figure_basis), (valve, valve.basis)):
            if (value := getattr(holder, key)) is not None:
                bases[letter] = basis[key]
                return max(value, typical if credited and basis[key] != "published" else 0.0)
        bases[letter] = "typical"
        return typical

    a = factor("A", usual["a"], INCH**3)
    b = factor(
        "B", usual.get("b_metal", usual["b"]) if seat.kind == "metal" else usual["b"], LBF * INCH
    )
    bases["C"] = valve.basis.get("torque_c", "typical")
    own = () if credited and bases["C"] != "published" else valve.torque_c
    curve = own or [(angle, k * (size * INCH) ** 3) for angle, k in usual["c"]]
    angles, c = zip(*({0.0: 0.0} | dict(curve)).items(), strict=True)
    assumed = tuple(letter for letter, basis in bases.items() if basis == "typical")
    return TorqueLoad(a, b, angles, c, weakest(bases.values()), assumed)
