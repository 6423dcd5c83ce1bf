"""Reading a tag's cells as values by key, and finding those that disagree."""

from typing import Any

from valvekit.files.cases import Pressures
from valvekit.files.cells import Cell, Formatted, cell_text
from valvekit.files.lists.cell_reading import (
    BARE,
    BareError,
    CellReader,
    DesignTemperatures,
    Remarked,
    SizeAndSchedule,
)
from valvekit.files.lists.drafts import Column, Draft, FilledCell
from valvekit.files.lists.keys import KEYS
from valvekit.files.lists.twins import agree, better_of
from valvekit.files.lists.values import UnsettledError, is_blank
from valvekit.model.errors import Problem
from valvekit.model.units.tables import KINDS

Values = dict[str, Any]
_SENSE_CURE = "Write the unit like barg or psia, or give --pressures gauge or --pressures absolute"
#: Text that may differ from row to row, and how long it may grow.
_JOINED = {"service": 500, "remark": 5000}
_NO_UNIT = "has no unit"
_NONE_HAS_A_UNIT = "no value under this heading has a unit"


class Gatherer:
    """Reads the cells of one list, each different cell of a column only once."""

    def __init__(self, reader: CellReader, pressures: Pressures | None) -> None:
        self.reader, self.pressures = reader, pressures
        self._values: dict[tuple[Column, Cell, type, str], object] = {}
        self._sound: set[Column] = set()
        self._unsettled: dict[Column, tuple[str, str]] = {}

    def column_problems(self) -> list[Problem]:
        """Return the faults that spoil a whole column, each once."""
        columns = {c: fault for c, fault in self._unsettled.items() if c not in self._sound}
        bare = [f'"{column.heading}"' for column, (_, fault) in columns.items() if fault == BARE]
        problems = [
            Problem(f"{_unit_fault(column, fault, _NONE_HAS_A_UNIT)}.", place)
            for column, (place, fault) in columns.items()
            if fault != BARE
        ]
        if bare:
            headings = " and ".join(bare)
            problems.append(Problem(f"the pressures under {headings} {BARE}. {_SENSE_CURE}."))
        return problems

    def gather(self, draft: Draft, readings: list[FilledCell]) -> Values:
        """Return these cells' values by key, and leave their faults in ``draft.problems``."""
        values: Values = {}
        clashes: list[tuple[FilledCell, object]] = []
        if draft.sheet.hides:
            readings = _in_view_first(draft, readings)
        for reading in readings:
            column, cell, unit, _, _ = reading
            kind = type(cell)
            identity = (column, cell_text(cell) if kind is Formatted else cell, kind, unit)
            if (value := self._values.get(identity, self)) is self:
                value = self._values[identity] = self.reader.read(column, cell, unit)
            if type(value) is not str and (value := self._usable(draft, reading, value)) is None:
                continue
            self._sound.add(column)
            if not _merge(column, values, value):
                clashes.append((reading, value))
        for reading, value in clashes:
            _settle(draft, readings, reading, values, value)
        return values

    def _usable(self, draft: Draft, reading: FilledCell, value: object) -> object:
        if isinstance(value, Remarked):
            draft.warn(value.warning)
            return value.value
        if isinstance(value, BareError) and (self.pressures or _says_sense(draft)):
            return value.text
        if not isinstance(value, ValueError):
            return value
        column, message = reading.column, str(value).rstrip(".")
        if isinstance(value, UnsettledError):
            self._unsettled.setdefault(column, (draft.place(reading), message))
            message = (
                f'"{value.text}" {BARE}. {_SENSE_CURE}'
                if isinstance(value, BareError)
                else _unit_fault(column, message, f'"{cell_text(reading.cell)}" {_NO_UNIT}')
            )
        draft.refuse_cell(reading, message)
        return None


def _in_view_first(draft: Draft, readings: list[FilledCell]) -> list[FilledCell]:
    """Drop a hidden cell where one in view gives its key, and warn of each that is read."""
    filled = [(r, draft.sheet.hidden_part(r.row, r.position)) for r in readings]
    seen = {_gives(r) for r, hidden in filled if not hidden and not is_blank(r.cell)}
    kept = []
    for reading, hidden in filled:
        if hidden and _gives(reading) in seen and reading.row not in _point_rows(draft):
            draft.warn(f"{hidden} is hidden, and is passed over for what is in view.")
            continue
        if hidden and not is_blank(reading.cell):
            draft.warn(f"{hidden} is hidden, but is read. Delete it if it is superseded.")
        kept.append(reading)
    return kept


def _point_rows(draft: Draft) -> set[int]:
    """The hidden rows of a table that are points, and so are read whole."""
    return {point.row for point in draft.points if not point.optional} & draft.sheet.hidden_rows


def _gives(reading: FilledCell) -> tuple[str | None, str]:
    return reading.column.key, reading.column.meaning.component


def _says_sense(draft: Draft) -> bool:
    return any(
        r.column.key == "reference.pressure" and not is_blank(r.cell) for r in draft.readings
    )


def _unit_fault(column: Column, fault: str, no_unit: str) -> str:
    if fault != _NO_UNIT:
        return fault.rstrip(".?") + " there, or under [words] in a --mapping file" * (
            "Write" in fault
        )
    kind = KEYS[column.key or ""].kind
    unit = "in" if kind == "size" else KINDS[kind][1].partition(" ")[2]
    cure = column.cure(f"{column.key} [{unit}]")
    return f"{no_unit}. Add the unit to the heading, or give it like {cure}"


def _merge(column: Column, values: Values, value: Any) -> bool:
    """Add a value to those of its point or tag; false if another cell says otherwise."""
    meaning = column.meaning
    assert meaning.key
    name, kind = meaning.key.name, meaning.key.kind
    if kind == "conditions":
        values[name] = list(dict.fromkeys((*values.get(name, ()), *value)))
        return True
    if meaning.component:
        values, name = values.setdefault("components", {}), meaning.component
    elif type(value) is SizeAndSchedule:
        value, values[f"schedule of {name}"] = value
    elif type(value) is DesignTemperatures:
        value, lowest = value
        values.setdefault("lowest of the range", []).append(lowest)
    before = values.setdefault(name, value)
    if name in _JOINED and value not in str(before):
        values[name] = f"{before}; {value}"[: _JOINED[name]]
    return before is value or name in _JOINED or agree(before, value, kind)


def _settle(
    draft: Draft, readings: list[FilledCell], reading: FilledCell, values: Values, value: object
) -> None:
    """Choose between two measures of one thing, or refuse two cells that disagree."""
    first = next(r for r in readings if _gives(r) == _gives(reading) and not is_blank(r.cell))
    name, component = _gives(reading)
    assert name
    before = values["components"][component] if component else values[name]
    value = value[0] if isinstance(value, SizeAndSchedule | DesignTemperatures) else value
    if better := better_of(name, str(before), str(value), values):
        values[name] = better
        unit = better.partition(" ")[2]
        draft.note(f"The {name} is given in more than one way, and is read in {unit}.")
        return
    if first.column is reading.column:
        cure = "Make them agree, or give each valve its own tag"
    else:
        cure = f'Both are read as {name}: give --column "HEADING=ignore" for one of them'
    draft.refuse_cell(
        reading, f'"{value}" disagrees with "{before}" at {draft.place(first)}. {cure}'
    )
