"""Parsing quantities as engineers write them. Errors are `ValueError`s that name the cure."""

import math
import re
from dataclasses import dataclass, replace
from functools import lru_cache

from valvekit.model.units.grammar import find_unit as find_unit
from valvekit.model.units.grammar import fold as fold
from valvekit.model.units.grammar import plain_text, unknown_unit
from valvekit.model.units.tables import INCH, KINDS, LENGTH, SMALL_DN
from valvekit.model.units.vocabulary import meanings

#: Nothing physical in valve sizing comes near these in SI, and squares of them stay finite.
_LARGEST, _SMALLEST = 1e12, 1e-15
_NUMBER = re.compile(
    r"[-+]?(?:\d{1,3}(?:[ '’_]\d{3})+(?!\d)[\d.,]*|[.,]?\d[\d.,]*)(?:[eE][-+]?\d+)?"
)
_POWER = re.compile(r"\s*[x×*·]\s*10\^([-+]?\d{1,2})")
_FRACTION = re.compile(r"(?:(\d+)[\s-]+)?(\d+)/(\d+)")
_DN = r"(?i)(?:DN|NW)[\s.-]*(\d+)(?:\s*mm)?|(\d+)\s*(?:A|DN|mm\s*NB)"
#: Sizes that have lost their space. As plain fractions they are the size of no pipe.
_RUN_TOGETHER = ("11/4", "11/2", "21/2", "31/2")


@dataclass(frozen=True, slots=True)
class Quantity:
    """A number with its unit, as written and in SI."""

    text: str
    #: The value in SI. A gauge pressure is still gauge; a standard flow is m³/s at its reference.
    si: float
    #: The number and the unit as written.
    number: float
    unit: str
    #: For a pressure ``gauge``, ``absolute``, ``difference`` or empty; for a flow ``mass``,
    #: ``volume``, ``normal``, ``standard`` or ``molar``; for a viscosity ``dynamic`` or
    #: ``kinematic``.
    sense: str = ""
    us: bool = False
    #: The usual reference temperature of a normal or standard flow, in K.
    reference: float = 0.0

    def __str__(self) -> str:
        return self.text


@dataclass(frozen=True, slots=True)
class NominalSize:
    """A valve or pipe size: DN 80 is 3 in by name, and 0.080 m as a diameter."""

    text: str
    inches: float
    diameter: float

    def __str__(self) -> str:
        return self.text


def parse_number(text: str) -> float:
    """Read a number, refusing a comma that could be either a decimal mark or a separator."""
    digits = text if text.replace(".", "").isdecimal() else re.sub(r"[ '’_]", "", text)
    if "," in digits:
        if re.fullmatch(r"[-+]?[1-9]\d{0,2},\d{3}", digits):
            raise ValueError(
                f'"{text}" could be {digits.replace(",", "")} or {digits.replace(",", ".")}. '
                "Write one of those"
            )
        if re.fullmatch(r"[-+]?\d{1,3}(,\d{3})+\.\d*|[-+]?\d{1,3}(,\d{3}){2,}", digits):
            digits = digits.replace(",", "")
        elif re.fullmatch(r"[-+]?(\d*|\d{1,3}(\.\d{3})+),\d+([eE][-+]?\d+)?", digits):
            digits = digits.replace(".", "").replace(",", ".")
    try:
        return float(digits)
    except ValueError:
        raise ValueError(f'"{text}" is not a number. Write it like 1250.5') from None


def _fraction(found: re.Match[str]) -> float:
    whole, top, bottom = int(found[1] or 0), int(found[2]), int(found[3])
    if not whole and found[0] in _RUN_TOGETHER:
        whole, top = divmod(top, 10)
    if bottom not in (2, 4, 8, 16, 32, 64) or top >= bottom or (top % 2 == 0 and bottom < 16):
        raise ValueError(
            f'"{found[0]}" is no fraction of an inch, and may be two sizes. '
            'Write one, like "1 1/2 in"'
        )
    return whole + top / bottom


def _split(text: str, kind: str) -> tuple[float, str]:
    plain = plain_text(text)
    if kind == "length" and (fraction := _FRACTION.match(plain)):
        return _fraction(fraction), plain[fraction.end() :].strip()
    number = _NUMBER.match(plain)
    if not number:
        raise ValueError(
            f'"{text}" does not start with a finite number. Write it like "{KINDS[kind][1]}"'
        )
    value, rest = parse_number(number[0]), plain[number.end() :]
    if "^" in rest and (power := _POWER.match(rest)):
        value, rest = value * 10.0 ** int(power[1]), rest[power.end() :]
    return value, rest.strip()


@lru_cache(maxsize=4096)
def parse_quantity(text: str, kind: str) -> Quantity:
    """Read a number and a unit of the given kind.

    >>> parse_quantity("1.5 bar(g)", "pressure").si
    150000.0
    """
    if kind == "pressure" and text[:1].isalpha() and (named := meanings(text, kind)):
        return replace(parse_quantity(named[0], kind), text=text.strip())
    number, written = _split(text, kind)
    unit = find_unit(written, kind)
    if unit is None:
        raise unknown_unit(written, kind)
    si = number * unit.factor + (unit.offset if kind == "temperature" else 0.0)
    if not math.isfinite(si) or abs(si) > _LARGEST or 0 < abs(si) < _SMALLEST:
        raise ValueError(f'"{text}" is far outside any real {kind}. Check the number')
    reference = unit.offset if kind == "flow" else 0.0
    return Quantity(text.strip(), si, number, written, unit.sense, unit.us, reference)


def _inches_of_dn(dn: float) -> float | None:
    return SMALL_DN.get(int(dn)) or (dn / 25 if dn >= 100 and dn % 25 == 0 else None)


@lru_cache(maxsize=1024)
def parse_size(text: str) -> NominalSize:
    """Read a nominal size such as ``1-1/2"``, ``NPS 1``, ``DN25`` or ``15A``."""
    plain = plain_text(text)
    if named := re.fullmatch(_DN, plain):
        dn = int(named[1] or named[2])
        if not (inches := _inches_of_dn(dn)):
            raise ValueError(f'"{text}" is not a nominal diameter. Write it like "DN80" or "3 in"')
        return NominalSize(text.strip(), inches, dn / 1000)
    if nps := re.fullmatch(r"(?i)NPS\s*(.+)|(.+?)\s*NPS", plain):
        plain = nps[1] or nps[2]
        plain += " in" if plain[-1].isdigit() else ""
    number, written = _split(re.sub(r"(?i)\s*N\.?B\.?$", "", plain), "length")
    unit = LENGTH.get(fold(written))
    if unit is None:
        raise ValueError(f'"{text}" is not a size with a unit. Write it like "3 in" or "DN80"')
    diameter = number * unit.factor
    if not 0.001 <= diameter <= 5:
        raise ValueError(f'"{text}" is not between 1 mm and 5 m. Check the number and the unit')
    millimetres = round(diameter * 1000, 6)
    by_name = _inches_of_dn(millimetres) if not unit.us and millimetres.is_integer() else None
    return NominalSize(text.strip(), by_name or round(diameter / INCH, 3), diameter)


PRESSURE_CLASSES = (150, 300, 400, 600, 900, 1500, 2500, 4500)


_CLASS = re.compile(
    r"(?i)\s*(?:ANSI|ASME)?\s*(?:B16\.\d+)?[\s,]*(?:CLASS|CL\.?|#)?[\s-]*(\d{1,4})\s*(?:#|lbs?\.?)?"
    r"\s*(?:ANSI|ASME)?\s*"
)
#: The classes of cast iron flanges, which mate with those of class 150 and 300.
IRON_CLASSES = (125, 250)
PN_RATINGS = (6, 10, 16, 25, 40, 63, 100, 160, 250, 320, 400)


def parse_pressure_rating(value: object) -> int | str:
    """Read an ASME class as its number, or an EN rating such as ``PN40`` as ``"PN 40"``."""
    text = re.sub(r"(?i)([.,]0+|[\s,-]*(RF|FF|RTJ|BW|SW))\s*$", "", str(value)[:100])
    if found := re.fullmatch(r"(?i)\s*(?:DIN|EN(?: ?1092(?:-1)?)?)?\s*PN[\s.-]*(\d{1,3})\s*", text):
        number = 63 if found[1] == "64" else int(found[1])  # PN 64 is its older name
        if number in PN_RATINGS:
            return f"PN {number}"
    elif (found := _CLASS.fullmatch(text)) and int(found[1]) in PRESSURE_CLASSES + IRON_CLASSES:
        return int(found[1])
    classes = ", ".join(map(str, sorted((*PRESSURE_CLASSES, *IRON_CLASSES))))
    ratings = ", ".join(map(str, PN_RATINGS))
    raise ValueError(f'"{value}" is not a pressure class. Use one of: {classes}; or PN {ratings}')


LEAKAGE_CLASSES = ("I", "II", "III", "IV", "V", "VI")
_AROUND_LEAKAGE = re.compile(
    r"[.,]0+$|"
    r"ANSI|ASME|B16\.104|FCI|70[-.]2|IEC|EN|60534-4|LEAKAGE|CLASS|CL|\b(?:AS|PER|TO|TSO)\b|[\s/.,()-]"
)


def parse_leakage_class(value: object) -> str:
    """Read an FCI 70-2 class such as ``IV``, ``Class IV`` or ``CLASS 4``, as a Roman numeral."""
    name = _AROUND_LEAKAGE.sub("", plain_text(str(value)).upper())
    if name in ("1", "2", "3", "4", "5", "6"):
        return LEAKAGE_CLASSES[int(name) - 1]
    if name not in LEAKAGE_CLASSES:
        choices = ", ".join(LEAKAGE_CLASSES)
        tight = re.search(r"(?i)tight|tso", str(value))
        cure = "Tight shut-off is V to some and VI to others: write one" if tight else ""
        raise ValueError(f'"{value}" is not a leakage class. {cure or f"Use one of: {choices}"}')
    return name
