"""Writing SI values in the units that a reader expects."""

import math
from typing import Literal, NamedTuple

from valvekit.model.errors import suggest
from valvekit.model.units.tables import (
    FOOT,
    GALLON,
    INCH,
    KV_PER_CV,
    LBF,
    POUND,
    PSI,
    SMALL_DN,
    ZERO_CELSIUS,
)

UnitSystem = Literal["si", "us"]
_DN_OF = {inches: dn for dn, inches in SMALL_DN.items()}


class Shown(NamedTuple):
    """A display unit: ``si = number * factor + offset``."""

    label: str
    factor: float = 1.0
    offset: float = 0.0


# Each kind: the unit of the stored value, then how it is shown in "si" and in "us".
_KINDS: dict[str, tuple[str, Shown, Shown]] = {
    "number": ("", Shown(""), Shown("")),
    "share": ("", Shown("%", 0.01), Shown("%", 0.01)),
    "size": ("in", Shown("in"), Shown("in")),
    "sound level": ("dBA", Shown("dBA"), Shown("dBA")),
    "time": ("s", Shown("s"), Shown("s")),
    "pressure": ("Pa", Shown("bara", 1e5), Shown("psia", PSI)),
    "gauge pressure": ("Pa", Shown("barg", 1e5), Shown("psig", PSI)),
    "pressure difference": ("Pa", Shown("bar", 1e5), Shown("psi", PSI)),
    "kinetic energy": ("Pa", Shown("kPa", 1e3), Shown("psi", PSI)),
    "temperature": ("K", Shown("°C", 1.0, ZERO_CELSIUS), Shown("°F", 1 / 1.8, 459.67 / 1.8)),
    "temperature difference": ("K", Shown("K"), Shown("°F", 1 / 1.8)),
    "velocity": ("m/s", Shown("m/s"), Shown("ft/s", FOOT)),
    "length": ("m", Shown("mm", 1e-3), Shown("in", INCH)),
    "distance": ("m", Shown("m"), Shown("ft", FOOT)),
    "area": ("m2", Shown("cm²", 1e-4), Shown("in²", INCH**2)),
    "density": ("kg/m3", Shown("kg/m³"), Shown("lb/ft³", POUND / FOOT**3)),
    "viscosity": ("Pa s", Shown("cP", 1e-3), Shown("cP", 1e-3)),
    "mass flow": ("kg/s", Shown("kg/h", 1 / 3600), Shown("lb/h", POUND / 3600)),
    "volume flow": ("m3/s", Shown("m³/h", 1 / 3600), Shown("gpm", GALLON / 60)),
    "small flow": ("m3/s", Shown("ml/min", 1e-6 / 60), Shown("ml/min", 1e-6 / 60)),
    "force": ("N", Shown("N"), Shown("lbf", LBF)),
    "torque": ("N m", Shown("N·m"), Shown("lbf·in", LBF * INCH)),
}


def stored_unit(kind: str) -> str:
    """Return the unit in which results hold a value of this kind."""
    if kind not in _KINDS:
        raise ValueError(f'there is no quantity "{kind}". {suggest(kind, _KINDS, list_up_to=99)}')
    return _KINDS[kind][0]


def display_unit(kind: str, units: UnitSystem) -> Shown:
    """Return the unit in which a value of this kind is shown."""
    _, si, us = _KINDS[kind]
    return us if units == "us" else si


def convert(value: float, kind: str, units: UnitSystem) -> float:
    """Express an SI value in its display unit."""
    shown = display_unit(kind, units)
    return (value - shown.offset) / shown.factor


def figure(value: float | None, digits: int = 3) -> str:
    """Round to so many significant digits, never in exponent form; a dash for no value."""
    if value is None or not math.isfinite(value):
        return "–"
    if abs(value) < 1e-9:
        return "0"
    text = f"{value:.{max(0, digits - 1 - math.floor(math.log10(abs(value))))}f}"
    return text.rstrip("0").rstrip(".") if "." in text else text


def coefficient(units: UnitSystem) -> tuple[str, float]:
    """Return the flow coefficient that goes with the units, and how many make one Cv."""
    return ("Kv", KV_PER_CV) if units == "si" else ("Cv", 1.0)


def size_name(inches: float, units: UnitSystem) -> str:
    """Return a nominal size in a reader's units.

    >>> size_name(1.5, "si"), size_name(1.5, "us")
    ('DN40', '1.5 in')
    """
    if units == "us":
        return f"{inches:g} in"
    dn = _DN_OF.get(inches) or (inches >= 4 and inches % 1 == 0 and 25 * inches)
    return f"DN{dn:g}" if dn else f"{inches * 25.4:.3g} mm"


def show(value: float | None, kind: str, units: UnitSystem, digits: int = 3) -> str:
    """Write an SI value with its display unit.

    >>> show(250000.0, "pressure difference", "us")
    '36.3 psi'
    """
    if value is None or not math.isfinite(value):
        return "–"
    if kind == "size":
        return size_name(value, units)
    label, factor, offset = display_unit(kind, units)
    return f"{figure((value - offset) / factor, digits)} {label}".strip()
