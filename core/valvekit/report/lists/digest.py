"""Each tag's result boiled down to the text and numbers that are to be written.

That is done where the tag was sized, so that little travels back from a worker process.
"""

from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple

from valvekit.model.results.selection import Failure
from valvekit.model.units.display import UnitSystem
from valvekit.report.lists.rows import Status, Summary, TagResult, summarize

if TYPE_CHECKING:
    from valvekit.report.lists.workbook import TagSheets


class Digest(NamedTuple):
    """What is written of one tag. A part that no output needs is ``None``."""

    status: Status
    #: A line for each thing that went wrong: an error, no fit, or a selected valve that is out.
    faults: tuple[str, ...]
    summary: Summary | None
    sheets: "TagSheets | None"
    document: str | None


def _faults(outcome: TagResult) -> Iterator[str]:
    tag, result = outcome.entry.tag or "no tag", outcome.result
    if isinstance(result, Failure):
        yield from (f"error: {tag}: {line}" for line in result.error.splitlines() or [""])
        return
    if not result.accepted:
        yield f"no fit: {tag}: {result.summary}"
    if (chosen := result.selected) and chosen.score is None:
        yield f"selected: {tag}: {chosen.id}: {chosen.adverse[0].message}"


def digest(outcome: TagResult, formats: set[str], units: UnitSystem) -> Digest:
    """Keep what files of these suffixes need."""
    sheets = None
    if ".xlsx" in formats:
        from valvekit.report.lists.workbook import sheets_of

        sheets = sheets_of(outcome, units)
    summary = summarize(outcome) if ".csv" in formats else None
    document = outcome.to_json() if ".json" in formats else None
    return Digest(outcome.status, tuple(_faults(outcome)), summary, sheets, document)
