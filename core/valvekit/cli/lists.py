"""The options for reading a list, and what is said of the reading."""

from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from valvekit import InputError
from valvekit.cli.output import warn
from valvekit.files.cases import Pressures
from valvekit.files.cells import LARGEST_FILE
from valvekit.files.text import read_bytes

if TYPE_CHECKING:
    from valvekit.files.lists.mapping import ListMapping
    from valvekit.files.lists.reader import ValveList

_MOST_LINES = 30


@dataclass(frozen=True, kw_only=True)
class ListReading:
    """How to read a list. A command that takes this has its fields as options."""

    column: Annotated[
        list[str] | None,
        typer.Option(
            metavar='"HEADING=KEY [UNIT]"', help="Say what a column is, or =ignore. Repeatable."
        ),
    ] = None
    decimal: Annotated[
        Literal["point", "comma"] | None,
        typer.Option(case_sensitive=False, help="The decimal mark, for a number such as 1,250."),
    ] = None
    encoding: Annotated[
        str | None, typer.Option(metavar="NAME", help="A text file's encoding, such as cp1250.")
    ] = None
    mapping: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Your own headings, words and fluid names.")
    ] = None

    def taught(self) -> "ListMapping":
        from valvekit.files.lists.mapping import ListMapping, load_mapping

        mapping = load_mapping(self.mapping) if self.mapping else ListMapping()
        return mapping.overridden(encoding=self.encoding)

    def load(self, path: Path, pressures: Pressures | None) -> "ValveList":
        from valvekit.files.lists.reader import read_list
        from valvekit.files.projects import keeping_pressures

        taught = self.taught().overridden(pressures=pressures, decimal=self.decimal)
        content = read_bytes(path, LARGEST_FILE)
        valves = read_list(content, str(path), taught, corrections(self.column or ()))
        return keeping_pressures(valves, taught.pressures)

    def inputs(self) -> list[tuple[str, Path | None]]:
        return [("the mapping", self.mapping)]


def corrections(options: Iterable[str]) -> dict[str, str]:
    corrections = {}
    for option in options:
        heading, _, meaning = option.rpartition("=")
        if not heading.strip():
            raise InputError(f'--column "{option}": write it like "Inlet=p1 [barg]".')
        corrections[heading.strip()] = meaning
    return corrections


def warn_of(lines: list[str], style: str, where: str = "") -> None:
    for line in lines[:_MOST_LINES]:
        warn(line, style)
    if len(lines) > _MOST_LINES:
        warn(f"... and {len(lines) - _MOST_LINES:,} more{where}.", style)


def warn_of_list(valves: "ValveList") -> None:
    """Say what in a list may make its results wrong."""
    warn_of(by_tags("warning", ((e.tag, e.warnings) for e in valves.entries)), "yellow")


def by_tags(
    kind: str, said: Iterable[tuple[str, Iterable[str]]], known: Iterable[str] = ()
) -> list[str]:
    """Give each message once, after the tags that it is for."""
    tags: dict[str, list[str]] = {}
    for tag, messages in said:
        for message in messages:
            tags.setdefault(message, []).append(tag)
    for message in known:
        tags.pop(message, None)
    return [
        f"{kind}: {first}{f' and {len(more):,} more' if more else ''}: {message}"
        for message, (first, *more) in tags.items()
    ]
