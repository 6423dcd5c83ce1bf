"""One cell to the value that a case file would hold. Errors are `ValueError`s."""

import re
import unicodedata
from functools import lru_cache

from valvekit.files.cells import UNCALCULATED, Cell, DecimalMark, cell_text, split_number
from valvekit.model.units.grammar import find_unit, names_unit, unknown_unit
from valvekit.model.units.quantities import (
    parse_leakage_class,
    parse_pressure_rating,
    parse_quantity,
    parse_size,
)
from valvekit.model.units.tables import KINDS
from valvekit.model.units.vocabulary import all_choices, meanings, one_choice

_NOTHING = re.compile(r"(?i)|[-‐-―−_/]+|n[./ ]{0,2}a\.?|none|null|nan|nil|not applicable|<empty>")
_NO = re.compile(r"(?i)no?|false|0([.,]0*)?( ?%)?|not req(uire|')?d\.?|n/r|[☐✗]")
_YES = re.compile(r"(?i)y(es)?|true|x|1|req(uire|')?d\.?|[✓✔☑☒]")
_LEFT_TO_MAKER = re.compile(
    r"(?i)(by )?(vendor|mf[rg]|manufacturer|supplier)('?s)?\.?( (std|standard|to advise))?\.?"
    r"|vt[as]|\*+|any"
)
_UNDECIDED = re.compile(r"(?i)\(?(see\b.*|notes? ?\d.*|tb[acd]|hold|later|by vendor|vta|\?+|\*+)")
_ERROR = re.compile(r"#[A-ZÄÖÜ/0_¡¿]{2,}[!?]?|Err:\d+|#{3,}")
_MARK = r"\s*(?:\((?:(?:see )?note ?\d\d?|\d)\)|(?:see )?note ?\d\d?|[*†‡]+)"
_MARK_AT_END = re.compile(rf"(?i)(?<=\S)(?:{_MARK}|(?<=\d)(?<!\b10)[¹²³⁴-⁹]\)?)$")
_MONTHS = "jan feb mar apr may jun jul aug sep oct nov dec"
_DATE = re.compile(
    r"(?i)(?P<year>\d{4})-(?P<month>\d\d)-(?P<day>\d\d)\b.*|\d\d?([./])\d\d?\4\d{4}"
    rf"|\d\d?[-. ]+({_MONTHS.replace(' ', '|')}|mär|mrz|mai|okt|dez)\b.*"
    rf"|({_MONTHS.replace(' ', '|')})[-. ]+\d\d?"
)
_PLAIN_CHARACTERS = str.maketrans(
    "‐‑‒–—―−０１２３４５６７８９．－", "-------0123456789.-", "\u200b\u200e\u200f\u2060\ufeff\xad"
)
_NO_UNIT = {
    "number": r"kg/kmol|g/mol|lb/lb-?mole?|kg/kg-?mole?",
    "fraction": r"%|kg/kg",
    "composition": r"(mol)? ?%",
    "size": r"dn|nps",
}
#: A sign or an ISO code. Any three capitals are taken, but for those that are words of a heading.
CURRENCY = r"[A-Z]{0,2}\$|[€£¥₹₩]|(?!NET|VAT|QTY|PER|PCS|EXW|FOB|DAP|DDP|FCA|CIF)[A-Z]{3}"
_SENSES = {"g": r"g|ga(u?ge)?", "a": r"a|abs(olute)?", "vac": r"vac(uum)?"}
_SATURATED = "Leave it empty, and give 1 (vapor) or 0 (liquid) in a column headed quality"


class UnsettledError(ValueError):
    """A fault of a cell that its heading or an option would mend."""


def is_blank(cell: Cell) -> bool:
    """Whether a cell is empty, or says so with a dash or N/A."""
    return isinstance(cell, str) and not cell[:1].isdigit() and _NOTHING.fullmatch(cell) is not None


def is_no(text: str) -> bool:
    """Whether a cell says no, or zero."""
    return _NO.fullmatch(text) is not None


def is_yes(text: str) -> bool:
    """Whether a cell says yes, or is ticked."""
    return _YES.fullmatch(text) is not None


def is_left_to_maker(text: str) -> bool:
    """Whether a cell leaves its value to the maker."""
    return _LEFT_TO_MAKER.fullmatch(text) is not None


def is_undecided(text: str) -> bool:
    """Whether a cell stands where a value should, and is none: "TBD", or a formula's error."""
    return bool(_UNDECIDED.fullmatch(text) or _ERROR.fullmatch(text))


def is_figure(cell: Cell) -> bool:
    """Whether a cell starts as a number does."""
    return not isinstance(cell, str) or re.match(r"[-+−<>≤≥~]?=? ?[.,]?\d", cell) is not None


def tidy(cell: Cell) -> str:
    """Return a name with plain hyphens, digits and spaces, and no invisible characters."""
    text = cell_text(cell)
    if not text.isascii():
        text = unicodedata.normalize("NFC", text.translate(_PLAIN_CHARACTERS))
    return " ".join(text.split())


def unmarked(text: str, *, anywhere: bool = False) -> str:
    """Return a text without the footnote mark at its end, or without any."""
    if len(text) > 200:
        return text
    return re.sub(rf"(?i){_MARK}|¹", "", text) if anywhere else _MARK_AT_END.sub("", text)


def ticked(text: str) -> str:
    """Return what is ticked in a text such as "☐ Open ☒ Closed"; any other text as it is."""
    choices = re.findall(r"([☐□☑☒■])\s*([^☐□☑☒■]*)", text) if text[:1] in "☐□☑☒■" else []
    if not any(words for _, words in choices):
        return text
    return ", ".join(words.strip() for box, words in choices if box not in "☐□") or "-"


def sense_name(text: str) -> str:
    """Return "g", "a" or "vac" for a cell that only says how a pressure is counted."""
    word = text.strip("()[]. ").casefold()
    return next((sense for sense, words in _SENSES.items() if re.fullmatch(words, word)), "")


def with_sense(unit: str, sense: str) -> str:
    """Add "g", "a" or "vac" to a unit of pressure. If it says otherwise, the two make no unit."""
    found = find_unit(unit, "pressure") if len(unit) < 50 else None
    return unit if found and found.sense[:1] == sense else f"{unit} {sense}".strip()


@lru_cache(maxsize=8192)
def clean_unit(text: str, kind: str) -> str | None:
    """Return the unit in a text such as ``[bar (g)]``: "" if it is empty, None if it is none."""
    text = re.sub(r"\(\s*\)|\[\s*\]", "", text.replace("º", "°")).strip(" ,:")
    if len(unicodedata.normalize("NFKC", text)) > 40:
        return None
    if wrapped := re.fullmatch(r"[\[(](.*)[\])]", text):
        text = wrapped[1].strip()
    if is_blank(text) or text == ".":
        return ""
    if kind == "money":
        found = re.fullmatch(rf"(?:in )?({CURRENCY})", text)
        return found[1] if found else None
    if kind in _NO_UNIT and re.fullmatch(_NO_UNIT[kind], text, re.IGNORECASE):
        return text
    table = "length" if kind == "size" else kind
    spellings = (text, re.sub(r"(?i)^in \[?|\]$", "", text), text.replace(" ", "/"))
    return next((unit for unit in spellings if table in KINDS and names_unit(unit, table)), None)


@lru_cache(maxsize=4096)
def is_unit(text: str) -> bool:
    """Whether a text is a unit of any kind."""
    if text in ("of", "or", "OF", "OR", "OK", "ok") or text.casefold().rstrip(".") == "min":
        return False  # far more often words than degrees or minutes
    return any(clean_unit(text, kind) for kind in (*KINDS, *_NO_UNIT))


def is_numeric(kind: str) -> bool:
    """Whether cells of this kind start with a number."""
    return kind in KINDS or kind in ("number", "fraction")


def read_value(cell: Cell, kind: str, unit: str, sense: str, mark: DecimalMark | None) -> object:
    """Read a cell that is not blank, given the unit and the sense that its heading states."""
    if isinstance(cell, str) and (is_numeric(kind) or kind == "size"):
        _check_one_number(cell, kind)
    if is_numeric(kind) and (isinstance(cell, float) or (cell.isascii() and cell[0].isdigit())):
        return _number(cell, kind, unit, sense, mark)
    text = tidy(cell)
    if kind == "label":
        return text
    check_decided(text)
    if kind == "size":
        return _size(text, unit, mark)
    if kind == "composition":
        return _composition(text, mark)
    if kind == "pressure" and meanings(text, kind):
        return text
    if is_numeric(kind):
        return _number(text, kind, unit, sense, mark)
    return _word(unicodedata.normalize("NFKC", text), kind)


def _word(text: str, kind: str) -> object:
    if kind in ("conditions", "style"):
        return all_choices(text, kind)
    if kind in ("phase", "fail_action", "seat"):
        return one_choice(text, kind)
    if kind == "leakage_class":
        return parse_leakage_class(text)
    if kind == "pressure_class":
        return parse_pressure_rating(text)
    if kind == "schedule":
        return re.sub(r"(?i)^(sch(ed(ule)?)?\.?|s(?=[ -]?\d))[ -]*|\.0+$", "", text)
    if kind == "basis":
        return {"g": "gauge", "a": "absolute"}.get(sense_name(text), text)
    return "-".join(text.casefold().split()) if kind == "choice" else text


def check_decided(text: str) -> None:
    """Refuse a spreadsheet's error, or a cell that points somewhere else."""
    if text == UNCALCULATED:
        raise ValueError(
            "this formula was saved without its result. "
            "Open the workbook in a spreadsheet program, recalculate it and save it"
        )
    if _ERROR.fullmatch(text):
        raise ValueError(f"the cell holds the error {text}. Mend its formula, or type the value")
    if _UNDECIDED.fullmatch(text):
        raise ValueError(f'"{text[:60]}" is not a value. Write the value itself in this cell')


def _check_one_number(text: str, kind: str) -> None:
    if len(text) < 4 or text.replace(".", "", 1).isdecimal():
        return
    if re.search(r"\d(\s{2,9}|[\r\n])[.\d]+(?![\d/])", text):
        raise ValueError(f'"{tidy(text)[:60]}" is two values, one after the other. Keep one')
    if not (date := _DATE.fullmatch(text)):
        return
    typed = "3/4" if kind == "size" else "1.5"
    if date["year"] and kind == "size":
        month, day, year = int(date["month"]), int(date["day"]), int(date["year"]) % 100
        low, high = sorted((month, day))
        typed = f"{low}/{high}" if high in (2, 4, 8) and low % 2 else f"{month}-{day}/{year}"
    raise ValueError(
        f'"{text[:30]}" is a date, which the spreadsheet made of something like {typed}. '
        "Type it again with its unit"
    )


def _number(cell: Cell, kind: str, unit: str, sense: str, mark: DecimalMark | None) -> object:
    if kind == "sound level" and isinstance(cell, str):
        cell = re.sub(r"(?i)^(<=?|≤|max\.?) *| *(max\.?|(@|at) ?1 ?m)$", "", cell)
    parts = split_number(cell, mark)
    if kind == "length" and "/" in cell_text(cell):
        return cell if re.search(r"[^\d/ -]", str(cell)) else f"{cell} {unit}"
    if parts is None:
        saturated = kind == "temperature" and cell_text(cell).casefold().startswith("sat")
        cure = _SATURATED if saturated else "Write the value in this cell"
        raise ValueError(f'"{cell_text(cell)[:60]}" is not a number. {cure}')
    number, own = parts
    if own[:1] in ("x", "×", "*") and (power := _power(own)):
        number, own = f"{float(number) * power[0]:.15g}", power[1]
    if kind not in KINDS:
        if clean_unit(own, kind) is None:
            raise ValueError(f'"{cell_text(cell)[:60]}" is not a plain number. Write one')
        return float(number) / (100 if "%" in (own or unit) else 1)
    written = _unit(own, unit, kind, sense)
    # The x keeps a multiplier such as "103 m3/d" from running into the number.
    text = f"{number} {'x' * written[0].isdigit()}{written}"
    parse_quantity(text, kind)
    return text


def _power(text: str) -> tuple[float, str] | None:
    found = re.fullmatch(r"[x×*] ?10(?:\^(-?\d)|(⁻?[²³⁴-⁹]))(?!\d) ?(.*)", text)
    if not found:
        return None
    exponent = unicodedata.normalize("NFKC", found[1] or found[2]).replace("−", "-")
    return 10.0 ** int(exponent), found[3]


@lru_cache(maxsize=1024)
def _unit(own: str, unit: str, kind: str, sense: str) -> str:
    """Choose between a cell's own unit and its heading's, which may say gauge or absolute."""
    if kind == "pressure":
        if own and (said := sense_name(own)):
            own = with_sense(unit, said) if unit else own
        elif unit and (said := sense_name(unit)):
            unit, sense = "", said
    written = own or unit or ("dBA" if kind == "sound level" else "")
    if not written:
        raise UnsettledError("has no unit")
    found = find_unit(written, kind)
    if not found and not own:
        raise UnsettledError(str(unknown_unit(written, kind)))
    if found and not own and sense and found.sense[:1] not in ("", sense):
        raise ValueError(f'its heading and its unit, "{unit}", differ on gauge or absolute')
    if kind != "pressure" or not found or found.sense:
        return written
    if not sense and own and (heading := find_unit(unit, kind)):
        sense = "vac" if heading.factor < 0 else heading.sense[:1]
    return written + sense


def _size(text: str, unit: str, mark: DecimalMark | None) -> str:
    if re.fullmatch(r"[\d\s.,/¼-¾⅛-⅞-]+", text):
        if not unit:
            raise UnsettledError("has no unit")
        if re.fullmatch(r"[\d.,]+", text) and (number := split_number(text, mark)):
            text = f"{float(number[0]):g}"
        text = f"DN{text}" if unit.upper() == "DN" else f"{text} {unit}"
    parse_size(text)
    return text


def _composition(text: str, mark: DecimalMark | None) -> dict[str, float]:
    shares: dict[str, float] = {}
    for part in filter(str.strip, re.split(r";|,(?!\d)", text[:4000].strip("{}"))):
        found = re.fullmatch(
            r"(.*?[^\s=:])[\s=:]+([\d.,]+(?:[eE]-?\d+)?) ?(?:mol)? ?%?", part.strip()
        )
        number = split_number(found[2], mark) if found else None
        if not found or not number or found[1] in shares or re.search(r"[=:]|\s\d", found[1]):
            raise ValueError(
                f'"{part.strip()[:60]}" is not one more component and its mole fraction. '
                'Write them like "methane 0.9; ethane 0.1"'
            )
        shares[found[1]] = float(number[0])
    return shares
