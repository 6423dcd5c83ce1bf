"""What a cell says for its key, with the habits that each key's column has."""

import re
from typing import NamedTuple, get_args

from valvekit.files.cells import Cell, DecimalMark, cell_text, split_number
from valvekit.files.lists import values as v
from valvekit.files.lists.doubts import is_weighty
from valvekit.files.lists.drafts import Column
from valvekit.files.lists.glossary import Glossary
from valvekit.files.lists.headings import Heading
from valvekit.files.lists.lexicon import Key
from valvekit.model.units import fields
from valvekit.model.units.quantities import parse_quantity
from valvekit.model.units.vocabulary import meanings

BARE = "could be gauge or absolute"
_NEED_SENSE = ("p1", "p2", "spray.water_pressure")
#: No fluid has 0 for these: sheets write it where the value is unknown.
_ZERO_IS_UNKNOWN = re.compile(
    r"(liquid_|gas_)?(viscosity|density|specific_gravity|molar_mass|z|gamma|critical_pressure)"
)
_ZERO = re.compile(r"0([.,]0*)?( |$)")
_SIZE_AND_SCHEDULE = re.compile(r"(?i)(.+?)[\s,/-]*\b(sch.*|std|xs|xxs|s\d+s?)")
_SIZE_AND_NUMBER = re.compile(r'(?i)(.+(?:"|in|mm)|DN ?\d+)\s*[,/]\s*(\d{1,3}s?)')
_RANGE = re.compile(r"(?i)(?<=\S)\s*(?:[/&+~]|\bto\b|\band\b|\.\.\.?|…)\s*(?=[-+−]?\d|f\.?v|full)")
#: Lists describe a valve's type and seat in more ways than any vocabulary holds.
_CHOICES = {"style": get_args(fields.Style), "seat": get_args(fields.SeatKind)}
_FLAGS = get_args(fields.Condition)


class BareError(v.UnsettledError):
    """An inlet or outlet pressure that says neither gauge nor absolute."""

    def __init__(self, text: str) -> None:
        super().__init__(BARE)
        self.text = text


class Remarked(NamedTuple):
    """A value, or ``None``, with a warning about its cell."""

    value: object
    warning: str


class SizeAndSchedule(NamedTuple):
    size: object
    schedule: object


class DesignTemperatures(NamedTuple):
    highest: str
    lowest: str


class CellReader:
    """Reads cells by one list's decimal mark and the user's own words."""

    def __init__(self, mark: DecimalMark | None, glossary: Glossary) -> None:
        self._mark, self._glossary = mark, glossary

    def read(self, column: Column, cell: Cell, unit: str) -> object:
        """Return a cell's value, ``None`` if it has none, a `Remarked` or a `ValueError`."""
        key, written = column.meaning.key, cell
        if key is None or v.is_blank(cell):
            return None
        footnote = False
        if isinstance(cell, str) and key.kind != "label" and not cell.replace(".", "").isdecimal():
            if key.path[0] == "require" and v.is_left_to_maker(cell):
                return None
            cell = v.ticked(cell)
            bare = cell if v.is_undecided(cell) else v.unmarked(cell)
            footnote, named = bare != cell, key.name in ("fluid", "gas_name")
            cell = self._glossary.fluid(bare) if named else self._in_our_words(bare)
        try:
            value = self._value(key, column.meaning, cell, self._glossary.word(unit))
        except ValueError as error:
            if not (column.lenient or key.kind in _CHOICES or column.meaning.component in _FLAGS):
                return error.with_traceback(None)
            return Remarked(None, f'"{column.heading}" is not read: {str(error).rstrip(".")}.')
        if footnote and not isinstance(value, Remarked | ValueError):
            warning = f'"{written}" under "{column.heading}" points to a note, which is not read.'
            return Remarked(value, warning)
        return value

    def _in_our_words(self, text: str) -> str:
        figure, _, unit = text.partition(" ")
        ours = self._glossary.word(unit) if v.is_figure(figure) else unit
        return self._glossary.word(text) if ours == unit else f"{figure} {ours}"

    def _value(self, key: Key, meaning: Heading, cell: Cell, unit: str) -> object:
        name, kind, text = key.name, key.kind, cell_text(cell)
        if v.is_blank(cell) or (_ZERO.match(text) and _ZERO_IS_UNKNOWN.fullmatch(name)):
            return None
        if meaning.component:
            return self._component(meaning.component, kind, cell, unit)
        both = kind == "size" and (
            _SIZE_AND_SCHEDULE.fullmatch(text) or _SIZE_AND_NUMBER.fullmatch(text)
        )
        if both:
            size = v.read_value(both[1], kind, unit, "", self._mark)
            return SizeAndSchedule(size, v.read_value(both[2], "schedule", "", "", self._mark))
        if name.startswith("design_") and len(ends := _RANGE.split(text[:100])) == 2:
            return self._range(ends, kind, unit, meaning.sense)
        value = v.read_value(cell, kind, unit, meaning.sense, self._mark)
        if name == "selected" and text.count("/") < 3:
            return Remarked(None, f'"{text[:120]}" is not a valve\'s id, so none is selected.')
        if name == "remark" and is_weighty(text):
            return Remarked(value, f'The remark is not read, and says "{text[:120]}".')
        if name in _NEED_SENSE and not parse_quantity(str(value), kind).sense:
            return BareError(str(value))
        if kind in _CHOICES:
            chosen = value if isinstance(value, list) else [value]
            if not set(chosen) <= set(_CHOICES[kind]):
                raise ValueError(f'"{text[:60]}" is none of {", ".join(_CHOICES[kind])}')
        return value

    def _component(self, component: str, kind: str, cell: Cell, unit: str) -> object:
        if kind == "conditions":
            text = v.tidy(cell)
            if v.is_yes(text) or component in meanings(text, kind):
                return [component]
            if v.is_no(text):
                return None
            raise ValueError(f'"{text[:60]}" is neither yes nor no')
        if parts := split_number(cell, self._mark):
            cell = float(parts[0]) if parts[1] == "%" else cell
        return v.read_value(cell, "number", unit, "", self._mark)

    def _range(self, ends: list[str], kind: str, unit: str, sense: str) -> object:
        """Read a design range, such as -29/120 or FV/10."""
        units = (split_number(end, self._mark) for end in reversed(ends))
        unit = next((found[1] for found in units if found and found[1]), unit)
        texts = (str(v.read_value(end, kind, unit, sense, self._mark)) for end in ends)
        low, high = sorted((parse_quantity(text, kind) for text in texts), key=lambda end: end.si)
        if kind == "pressure" and "0 bara" in meanings(low.text, kind):
            return f"{high} / {low}"
        if kind == "temperature":
            return DesignTemperatures(high.text, low.text)
        return Remarked(high.text, f"The lower design {kind}, {low}, is not allowed for.")
