"""The cells of a tag that makes no case, kept so that they can be mended in a project."""

from typing import Any

from valvekit.files.cells import cell_text
from valvekit.files.lists.cell_reading import CellReader, DesignTemperatures
from valvekit.files.lists.drafts import Draft, FilledCell
from valvekit.files.lists.values import is_figure

#: Follows the reason for a tag that was unread in an earlier file.
MEND = ' Once it is mended, delete its "unread".'


def as_written(draft: Draft, reader: CellReader) -> dict[str, Any]:
    """Return a tag's cells where a case file has them. One that is no value stays as its text."""
    data: dict[str, Any] = {"tag": draft.tag}
    points: list[dict[str, Any]] = [{"name": p.name} if p.name else {} for p in draft.points]
    points = points or [{}]
    for reading in draft.readings:
        _put(reading, reader, data, points)
    for point, values in zip(draft.points, points, strict=False):
        for reading in point.readings:
            _put(reading, reader, data, [values])
    for reading in draft.shutoff:
        data.setdefault("columns", {})[f"{reading.column.heading} (shut)"] = _text(reading)
    reason = "\n".join(map(str, draft.problems)).removesuffix(MEND)
    return data | {"unread": reason, "point": [point for point in points if point]}


def _text(reading: FilledCell) -> str:
    text = cell_text(reading.cell)
    is_bare = is_figure(reading.cell) and text[-1].isdigit()
    return f"{text} {reading.unit}{reading.column.meaning.sense}".strip() if is_bare else text


def _put(
    reading: FilledCell, reader: CellReader, data: dict[str, Any], points: list[dict[str, Any]]
) -> None:
    column = reading.column
    value = reader.read(column, reading.cell, reading.unit)
    if value is None or (key := column.meaning.key) is None or key.path[0] == "list":
        return
    if isinstance(value, DesignTemperatures):
        value, lowest = value
        data.setdefault("require", {}).setdefault("lowest_design_temperature", lowest)
    if not isinstance(value, str | float | int | list | dict):
        value = _text(reading)
    *steps, name = key.path
    if column.meaning.component:
        steps, name, value = ["columns"], column.heading, cell_text(reading.cell)
    tables = points if key.per_point else [data]
    for step in () if key.per_point else steps:
        tables = [tables[0].setdefault(step, {})]
    for table in tables:
        if (before := table.setdefault(name, value)) != value:
            table[name] = f"{before} | {value}"
