"""Writing one report, or one for each tag of a list."""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

from valvekit import Registry, Selection
from valvekit.files.text import StrPath, file_error
from valvekit.model.duties.project import TitleBlock
from valvekit.model.results.selection import with_warnings
from valvekit.model.results.summary import cells
from valvekit.report.html import html_report, render
from valvekit.report.lists.rows import TagResult
from valvekit.report.study import Study, StudyLike
from valvekit.report.workbook import xlsx_data_sheet
from valvekit.report.writing import check_output, output_format, write_file

FORMATS = (".html", ".xlsx")
#: The index, and the names that Windows keeps for devices.
_RESERVED = re.compile(r"index|con|prn|aux|nul|(com|lpt)\d", re.I)
_LONGEST_NAME = 80
_INDEX_TITLE = "<title>Control valve selection reports</title>"
#: Ends each report of a list. It holds the file's name, so that a renamed copy is never removed.
_MARK = "\n<!-- valvekit batch: {} -->\n"


def save_report(study: StudyLike, path: StrPath) -> None:
    """Write the report to an ``.html`` file, or the data sheet to an ``.xlsx`` file, atomically."""
    as_html = output_format(path, FORMATS) == ".html"
    write_file(path, html_report(study) if as_html else xlsx_data_sheet(study))


def file_stem(tag: str) -> str:
    """Return a name for a tag's file that is safe on every system and in a link."""
    letters = "".join(c for c in unicodedata.normalize("NFKD", tag) if not unicodedata.combining(c))
    stem = re.sub(r"[^A-Za-z0-9_]+", "-", letters)[:_LONGEST_NAME].strip("-") or "valve"
    return f"{stem}-valve" if _RESERVED.fullmatch(stem) else stem


def _unused_name(tag: str, taken: set[str]) -> str:
    name = stem = file_stem(tag)
    number = 1
    while name.casefold() in taken:
        number += 1
        name = f"{stem}-{number}"
    taken.add(name.casefold())
    return f"{name}.html"


def _prepare_folder(folder: StrPath) -> None:
    """Make the folder for a list's reports, and refuse one whose index is someone else's."""
    try:
        Path(folder).mkdir(parents=True, exist_ok=True)
    except OSError as error:
        cure = "Give a folder that you can write to."
        raise file_error(folder, f"cannot be made a folder ({error.strerror}). {cure}") from None
    check_output(index := Path(folder, "index.html"))
    if index.exists() and _INDEX_TITLE not in index.read_text("utf-8", "replace"):
        raise file_error(index, "this is no index of reports. Give --reports another folder.")


def _earlier_reports(folder: Path) -> set[Path]:
    """The reports that the index links to, and any that a run left before it wrote its index."""
    index = folder / "index.html"
    text = index.read_text("utf-8", "replace") if index.exists() else ""
    found = {folder / name for name in re.findall(r'<td><a href="([\w-]+\.html)">', text)}
    for file in set(folder.glob("*.html")) - found:
        mark = _MARK.format(file.name).encode(errors="replace")
        with suppress(OSError), file.open("rb") as stream:
            stream.seek(-len(mark), 2)
            found |= {file} if stream.read() == mark else set()
    return found


def copy_as_reports(
    outcomes: Iterable[TagResult],
    folder: StrPath,
    registry: Registry | None = None,
    project: TitleBlock | None = None,
) -> Iterator[TagResult]:
    """Pass a list's outcomes on, writing a report for each as it goes by, and then an index.

    An earlier run's reports for other tags are removed.
    """
    _prepare_folder(folder)
    earlier = _earlier_reports(Path(folder))
    # Any other page is the user's own, so no report takes its name.
    taken = {file.stem.casefold() for file in set(Path(folder).glob("*.html")) - earlier}
    rows: list[dict[str, Any]] = []
    for outcome in outcomes:
        entry, result = outcome.entry, outcome.result
        row: dict[str, Any] = {"tag": entry.tag or entry.place, "status": outcome.status}
        row |= {"service": entry.case.service if entry.case else "", "file": None, "cells": None}
        if isinstance(result, Selection):
            row["file"], row["note"] = _unused_name(entry.tag, taken), result.summary
            row["selected"] = result.selected
            row["cells"] = result.best and cells(result.best)
            page = html_report(
                Study(with_warnings(result, entry.warnings), registry, project=project)
            )
            write_file(Path(folder, row["file"]), page + _MARK.format(row["file"]))
        else:
            row["note"] = result.error
        rows.append(row)
        yield outcome
    written = {row["file"].casefold() for row in rows if row["file"]}
    for file in earlier:
        if file.name.casefold() not in written:
            file.unlink(missing_ok=True)
    write_file(
        Path(folder, "index.html"), render("index.html", rows=rows, footer="Index", project=project)
    )
