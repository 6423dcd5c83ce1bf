"""The one duty that a command works on: a case file, or a tag of a project or a list."""

from pathlib import Path
from typing import Annotated, NamedTuple

import typer

import valvekit
from valvekit import Case, InputError, Selection
from valvekit.cli.output import warn
from valvekit.files.cases import LARGEST_CASE, Pressures, load_case_to_rate
from valvekit.files.catalogs import is_table
from valvekit.files.text import file_error, read_bytes
from valvekit.model.duties.project import TitleBlock
from valvekit.model.errors import suggest
from valvekit.model.results.rating import Unknown
from valvekit.model.results.selection import with_warnings

Tag = Annotated[
    str | None, typer.Option("--tag", metavar="TAG", help="With a project or a list, its tag.")
]


class OneCase(NamedTuple):
    case: Case
    project: TitleBlock | None = None
    #: What in its list was not read, or was read in doubt.
    warnings: tuple[str, ...] = ()

    def valve(self, named: str | None) -> str | None:
        """Return the id of the valve to work on; none for the case's own ``[valve]``."""
        return named or (None if self.case.valve else self.case.selected)

    def warned(self, selection: Selection) -> Selection:
        """Add the list's warnings to a result."""
        return with_warnings(selection, self.warnings)


def one_case(
    path: Path, tag: str | None, pressures: Pressures | None, unknown: Unknown | None = None
) -> OneCase:
    """Read a duty. A case file may leave out the ``unknown`` that is solved for."""
    if tag is None:
        try:
            if unknown:
                return OneCase(load_case_to_rate(path, unknown, pressures))
            return OneCase(valvekit.load_case(path, pressures=pressures))
        except InputError:
            if not _has_tags(path):
                raise
    valves = valvekit.load_list(path, pressures=pressures)
    entries = [e for e in valves.entries if tag is None or e.tag.casefold() == tag.casefold()]
    if len(entries) != 1 and not (tag and entries):
        cure = suggest(tag or "", (entry.tag for entry in valves.entries))
        ask = "name one of its tags with --tag, or size them all with `valvekit batch`."
        raise file_error(path, f"{ask} {cure}".strip())
    entry = entries[0]
    if entry.case is None:
        raise file_error(path, entry.error or "")
    for warning in entry.warnings:
        warn(f"warning: {warning}")
    return OneCase(entry.case, valves.project, entry.warnings)


def _has_tags(path: Path) -> bool:
    return is_table(path) or b"[[case]]" in read_bytes(path, LARGEST_CASE)
