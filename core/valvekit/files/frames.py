"""A pandas DataFrame as a sheet of cells. pandas itself is never imported."""

import math
import re
from numbers import Real
from typing import Any, Protocol, runtime_checkable

from valvekit.files.appearance import Look, shown
from valvekit.files.cells import Cell, Grid, Sheet, collect_rows
from valvekit.model.errors import InputError, Problem

_NUMBER = re.compile(r"\s*-?\d+(,\d+)?\s*")
_DECIMAL_COMMA = re.compile(r"\b0,|,(?!\d{3}\b)")
#: Under these, 1,2 is two references.
_NO_FIGURES = re.compile(r"(?i)note|rev|ref|remark|sheet")


@runtime_checkable
class DataFrame(Protocol):
    """What tells a pandas DataFrame from anything else."""

    def itertuples(self, *args: Any, **keys: Any) -> Any: ...


def frame_grid(frame: Any) -> Grid:
    """Return the sheet that the frame would make: its headings, then its rows."""
    if fault := _unsplit(frame) or _shifted(frame) or _thousands_lost(frame):
        raise InputError(Problem(f"{fault}. Or pass the file's path.", file="DataFrame"))
    if any(name is not None for name in frame.index.names):
        # An index that `set_index(drop=False)` left among the columns is there already.
        named = [name for name in frame.index.names if name and name not in frame.columns]
        frame = frame.reset_index(level=named) if named else frame
    elif frame.index.inferred_type == "string":
        frame = frame.reset_index(names="Unnamed: 0")
    columns = [_cells(column) for _, column in frame.items()]
    rows = [*_headings(frame.columns), *map(list, zip(*columns, strict=True))]
    return Grid([Sheet("", collect_rows(enumerate(rows, 1)))])


def _unsplit(frame: Any) -> str | None:
    """Find the separator of a file that pandas split by another."""
    heading = str(frame.columns[0]) if len(frame.columns) == 1 else ""
    found = next((mark for mark in ";\t,|" if heading.count(mark) > 2), None)
    return found and f"all the headings are in one column. Give read_csv sep={found!r}"


def _shifted(frame: Any) -> str | None:
    """Rows that end in a separator make pandas take their first cells for an index."""
    unnamed = frame.index.names == [None] and frame.index.inferred_type == "string"
    if not (unnamed and len(frame.columns) and frame.iloc[:, -1].isna().all()):
        return None
    return (
        f'"{frame.columns[-1]}" is empty and the index has no name, so each value may stand under '
        "the wrong heading. Give read_csv index_col=False, or name the index if it holds the tags"
    )


def _thousands_lost(frame: Any) -> str | None:
    """Find a column where pandas may have read 12.500 as 12.5, in a file with decimal commas."""
    commas = points = None
    for heading, column in frame.items():
        filled = column.dropna()
        if _NO_FIGURES.search(str(heading)):
            continue
        if column.dtype.kind == "f":
            # Whole numbers become floats only by a point, or by a gap among them.
            small = filled[(filled >= 1) & (filled < 1000)]
            if any(len(filled) == len(column) or number % 1 for number in small):
                points = points or f'"{heading}"'
        # With decimal="," pandas would have made numbers of such a column.
        elif all(isinstance(text, str) and _NUMBER.fullmatch(text) for text in filled):
            commas = commas or next((f'"{t}"' for t in filled if _DECIMAL_COMMA.search(t)), None)
    if not (commas and points):
        return None
    return (
        f"{commas} has a decimal comma, so under {points} pandas may have read a number such as "
        "12.500 as 12.5. Give read_csv dtype=str"
    )


def _cells(column: Any) -> list[Cell]:
    pairs = zip(column.array, column.isna(), strict=True)
    return ["" if empty else _cell(value) for value, empty in pairs]


def _cell(value: object) -> Cell:
    if isinstance(value, Real) and not isinstance(value, bool):
        # Through its text, or a 32-bit 0.1 would be 0.10000000149.
        number = float(value) if isinstance(value, float | int) else float(str(value))
        return number if math.isfinite(number) else str(number)
    return shown(value, Look())


def _headings(columns: Any) -> list[list[Cell]]:
    """Undo what pandas makes of headings that are missing or repeated."""
    if columns.inferred_type == "integer" and list(columns) == list(range(len(columns))):
        return []
    rows = []
    for level in range(columns.nlevels):
        row: list[Cell] = []
        for cell in _cells(columns.get_level_values(level)):
            if isinstance(cell, str) and re.fullmatch(r"Unnamed: \d+(_level_\d+)?", cell):
                cell = ""
            elif isinstance(cell, str) and (first := re.sub(r"\.\d+$", "", cell)) in row:
                cell = first
            row.append(cell)
        rows.append(row)
    return rows
