"""Writing a list's results. They pass through one at a time, so a long list needs little memory."""

import csv
import json
import re
from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import IO

from valvekit.files.cells import cell_text
from valvekit.files.lists.reader import ValveList
from valvekit.files.text import StrPath
from valvekit.model.units.display import UnitSystem
from valvekit.report.lists.digest import Digest
from valvekit.report.lists.rows import (
    Value,
    result_table,
)
from valvekit.report.writing import check_output, output_format, replacing

_NEGATIVE_NUMBER = re.compile(r"-\d+([.,]\d+)?([eE][-+]?\d+)?")

FORMATS = (".csv", ".xlsx", ".json")


def write_results(
    path: StrPath, valves: ValveList, digests: Iterable[Digest], units: UnitSystem
) -> None:
    """Write the results as CSV, XLSX or JSON. An earlier file stays until the new one is whole."""
    suffix = output_format(path, FORMATS)
    check_output(path, [("the list", valves.name)])
    with replacing(path) as scratch:
        if suffix == ".xlsx":
            from valvekit.report.lists.workbook import write_workbook

            write_workbook(scratch, valves, (tag.sheets for tag in digests if tag.sheets), units)
        elif suffix == ".csv":
            fields, rows = result_table([tag.summary for tag in digests if tag.summary])
            write_csv(scratch, [field.heading for field in fields], rows)
        else:
            with scratch.open("w", encoding="utf-8") as stream:
                deque(copy_as_json(digests, stream, valves), maxlen=0)


def copy_as_json(digests: Iterable[Digest], stream: IO[str], valves: ValveList) -> Iterator[Digest]:
    """Pass the digests on, writing the JSON document as they go by: one tag to a line."""
    stream.write(f'{{"format": 1, "notes": {json.dumps(valves.notes)}, "results": [')
    for number, tag in enumerate(digests):
        stream.write(f"{',' if number else ''}\n{tag.document}")
        yield tag
    stream.write("\n]}\n")


def write_csv(path: Path, headings: Sequence[Value], rows: Iterable[Sequence[Value]]) -> None:
    """Write a table with the byte-order mark by which Excel knows UTF-8."""
    with path.open("w", encoding="utf-8-sig", newline="") as stream:
        writer = csv.writer(stream)
        writer.writerow(map(_csv_cell, headings))
        writer.writerows(map(_csv_cell, row) for row in rows)


def _csv_cell(value: Value) -> str:
    if not isinstance(value, str):
        return "" if value is None else cell_text(value)
    text = value.replace("\n", " | ")
    # Where Excel splits at semicolons, what follows one starts a cell too.
    text = re.sub(r'([;\t]"?)(?=[-=+@])', r"\1'", text) if ";" in text or "\t" in text else text
    is_formula = text.lstrip()[:1] in ("=", "+", "-", "@") and not _NEGATIVE_NUMBER.fullmatch(text)
    return f"'{text}" if is_formula else text
