"""One cell of a quote as a value. Errors are `ValueError`s."""

import re
from typing import Any

from valvekit.files.cells import DecimalMark, Percent, cell_text
from valvekit.files.lists.drafts import FilledCell
from valvekit.files.lists.values import CURRENCY, UnsettledError, read_value, tidy
from valvekit.files.prices import currency_code
from valvekit.model.hardware.catalog import slug
from valvekit.model.hardware.typical import IDEAL_CHARACTERISTICS
from valvekit.model.units.quantities import parse_size
from valvekit.model.units.vocabulary import meanings, one_choice

#: The keys of a quote, each with the kind of its value.
KINDS = {
    **dict.fromkeys(("tag", "bidder", "maker", "model", "valve", "currency", "remarks"), "label"),
    **dict.fromkeys(("style", "characteristic", "body_material", "trim_material"), "text"),
    **dict.fromkeys(("cv", "rated_cv", "calculated_cv"), "number"),
    **dict.fromkeys(("kv", "rated_kv", "calculated_kv"), "number"),
    **dict.fromkeys(("fl", "xt", "fd", "xfz", "stages", "rangeability", "quantity"), "number"),
    **{key: key for key in ("size", "pressure_class", "leakage_class", "seat", "fail_action")},
    **dict.fromkeys(("price", "total"), "money"),
    "passage": "text", "delivery": "label", "travel": "fraction", "noise": "sound level",
    "hole_diameter": "length", "max_dp": "pressure difference", "max_temperature": "temperature",
}  # fmt: skip
#: The least and the most that a number can be.
_RANGES = {
    "fl": (0.1, 1), "xt": (0.01, 1.5), "fd": (0.001, 1), "xfz": (0.01, 0.99), "stages": (1, 40),
    "rangeability": (2, 10_000), "travel": (0, 200), "noise": (0, 200),
}  # fmt: skip
_PASSAGES = {
    "drilled": r"drilled|multi.?hole|perforated",
    "cage": r"cage",
    "open": r"open|contoured|parabolic",
}
_NAMED_CURRENCIES = {"EURO": "EUR", "EUROS": "EUR", "RMB": "CNY"}


def read_cell(key: str, filled: FilledCell, mark: DecimalMark | None) -> Any:
    """Read a cell that is not blank."""
    cell, kind, text = filled.cell, KINDS[key], tidy(filled.cell)[:500]
    if key in _WORDS:
        return _WORDS[key](text)
    if key == "size":
        return _size(filled, mark)
    if key == "pressure_class" and filled.column.heading.upper() == "PN" and text[:1].isdecimal():
        cell = f"PN {text}"
    if key == "rangeability":
        cell = re.sub(r"^1 ?: ?| ?: ?1$", "", text)
    try:
        value: Any = read_value(cell, kind, filled.unit, "", mark)
    except UnsettledError as error:
        raise ValueError(f'"{text[:60]}" {error}') from None
    if key == "noise":
        value = float(value.split()[0])
    elif key == "travel":
        # Without a percent sign, 0.72 is a fraction and 72 a percentage.
        in_percent = isinstance(cell, Percent) or "%" in text + filled.unit
        value = round(value * (100 if in_percent or value <= 1 else 1), 9)
    elif key in ("seat", "fail_action") and not meanings(value, key):
        raise ValueError(f'"{text[:60]}" is not understood')
    least, most = _RANGES.get(key, (1e-9, 1e7))
    if isinstance(value, float) and not least <= value <= most:
        raise ValueError(f"{cell_text(value)} cannot be right")
    return value[:500] if isinstance(value, str) else value


def _size(filled: FilledCell, mark: DecimalMark | None) -> float:
    """Return inches. A bare number is inches, unless it is one of the usual DN."""
    text = tidy(filled.cell)
    is_dn = text.isdecimal() and len(text) < 5 and (int(text) > 36 or int(text) in (15, 25, 32))
    if text == "20" and not filled.unit:
        raise ValueError('"20" could be DN20 or 20 in')
    written = read_value(filled.cell, "size", filled.unit or ("DN" if is_dn else "in"), "", mark)
    return parse_size(str(written)).inches


def styles_in(text: str) -> tuple[str, ...]:
    """Return the body styles that a text, or the longest run of its words, names."""
    words = text.split()[:8]
    runs = (
        " ".join(words[start : start + length])
        for length in range(len(words), 0, -1)
        for start in range(len(words) - length + 1)
    )
    found = (meanings(run, "style") for run in runs if run.casefold() not in ("linear", "cage"))
    return next(filter(None, found), ())


def _style(text: str) -> tuple[str, ...]:
    if not (styles := meanings(text, "style") or styles_in(text)):
        raise ValueError(f'"{text[:60]}" is no body style that can be judged')
    return styles


def _characteristic(text: str) -> str:
    modified, rest = re.subn(r"(?i)^mod(ified|\.)?[ -]*", "", text)[::-1]
    name = "modified-" * modified + slug(one_choice(rest, "characteristic"))
    if name not in IDEAL_CHARACTERISTICS:
        raise ValueError(f'"{text[:60]}" is none of {", ".join(IDEAL_CHARACTERISTICS)}')
    return name


def _passage(text: str) -> str:
    """A trim that is only called quiet, or anything else, keeps its words and earns nothing."""
    return next((name for name, words in _PASSAGES.items() if re.search(words, text, re.I)), text)


def _currency(text: str) -> str:
    code = _NAMED_CURRENCIES.get(text.upper(), text.upper())
    if not re.fullmatch(CURRENCY, code):
        raise ValueError(f'"{text[:60]}" is not a currency')
    return currency_code(code)


_WORDS = {
    "style": _style, "characteristic": _characteristic, "passage": _passage, "currency": _currency,
}  # fmt: skip
