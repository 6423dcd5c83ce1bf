"""The workbook of results."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from valvekit.files.lists.reader import ValveList
from valvekit.model.results.findings import grouped
from valvekit.model.results.selection import Provenance, Selection
from valvekit.model.units.display import UnitSystem
from valvekit.report.lists.pages import Page, pages
from valvekit.report.lists.rows import (
    RESULT_FIELDS,
    Field,
    Summary,
    TagResult,
    Value,
    point_fields,
    point_rows,
    result_table,
    summarize,
)
from valvekit.report.lists.vendors import TagOffers, offers_for, write_vendors

_FINDING_FIELDS = (
    Field("Tag", 12),
    Field("Valve", 27),
    Field("Kind", 12),
    Field("Code", 22),
    Field("Point"),
    Field("Finding", 64),
    Field("Whose rule", 24),
)


class TagSheets(NamedTuple):
    """One tag's part of each sheet. A tag that was not sized has only the first."""

    summary: Summary
    points: Sequence[list[Value]] = ()
    findings: Sequence[list[Value]] = ()
    offers: TagOffers | None = None
    provenance: Provenance | None = None


def sheets_of(outcome: TagResult, units: UnitSystem) -> TagSheets:
    """Reduce a result to what the workbook shows."""
    if not isinstance(result := outcome.result, Selection):
        return TagSheets(summarize(outcome))
    rows = list(point_rows(result, units)), list(_finding_rows(result))
    return TagSheets(summarize(outcome), *rows, offers_for(result), result.provenance)


def write_workbook(
    path: Path, valves: ValveList, tags: Iterable[TagSheets], units: UnitSystem
) -> None:
    """Write the sheets Results, Points, Findings, Vendors and About."""
    names = ("Results", "Points", "Findings", "Vendors", "About")
    with pages(path, *names, title=valves.project.line, units=units) as sheets:
        results, points, findings, vendors, about = sheets
        points.table(point_fields(units))
        findings.table(_FINDING_FIELDS)
        summaries: list[Summary] = []
        offers: list[TagOffers] = []
        catalogs: dict[str, str] = {}
        for tag in tags:
            summaries.append(tag.summary)
            points.add(tag.points)
            findings.add(tag.findings)
            if tag.offers and tag.provenance:
                offers.append(tag.offers)
                catalogs = catalogs or _versions(tag.provenance)
        fields, rows = result_table(summaries)
        results.table(fields, own_from=fields.index(RESULT_FIELDS[-1]) + 1)
        results.add(rows)
        # On paper, the columns after the findings would shrink the rest past reading.
        results.printed = [field.heading for field in fields].index("Findings") + 1
        for page in (results, points, findings):
            page.add_filter()
        write_vendors(vendors, offers)
        _about(about, valves, summaries, catalogs)


def _finding_rows(selection: Selection) -> Iterator[list[Value]]:
    """The duty's findings, then the best valve's or the nearest miss's, then what was assumed."""
    tag, valve = selection.tag, selection.best or next(iter(selection.shortlist(1)), None)
    own = [f for f in valve.findings if f not in selection.findings] if valve else []
    adverse, remarks = (
        [f for f in own if f.severity != "info"],
        grouped(f for f in own if f.severity == "info"),
    )
    for valve_id, findings in (
        ("", selection.findings),
        (valve.id if valve else "", adverse + remarks),
    ):
        for f in findings:
            kind = f.severity if f.judged else "not judged"
            yield [tag, valve_id, kind, f.code, f.point, f"{f.message} {f.cure or ''}", f.source]
    if assumed := (*selection.assumptions, *(valve.assumptions if valve else ())):
        yield [tag, valve.id if valve else "", "assumed", None, None, "\n".join(assumed), None]


def _versions(provenance: Provenance) -> dict[str, str]:
    return {
        "valvekit": provenance.valvekit,
        **{f"plugin {name}": version for name, version in provenance.plugins.items()},
        **{f"catalog {c.id}": f"{c.source} (content {c.hash})" for c in provenance.catalogs},
    }


def _about(
    page: Page, valves: ValveList, summaries: Sequence[Summary], versions: dict[str, str]
) -> None:
    counts = Counter(summary.status for summary in summaries)
    page.line(f"Results for {Path(valves.name).name}", "title")
    page.line("; ".join(f"{status}: {count:,}" for status, count in counts.most_common()))
    for note in valves.notes[:1000]:
        page.line(note)
    page.row += 1
    if valves.columns:
        page.table([Field("Heading in the list", 32), Field("Read as", 100)])
        page.add(
            [column.heading, column.understood or f"not used in sizing. {column.doubt}".strip()]
            for column in valves.columns
        )
        page.row += 1
    page.table([Field("Sized with", 32), Field("Version or source", 100)])
    page.add(map(list, versions.items()))
