"""The workbook of results."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from statistics import fmean

from valvekit.files.lists.outcomes import (
    RESULT_FIELDS,
    Field,
    Outcome,
    Summary,
    Value,
    point_fields,
    point_rows,
    result_table,
    summarize,
    vendor_names,
)
from valvekit.files.lists.reader import ValveList
from valvekit.files.lists.sheets import Page, pages
from valvekit.model.display import UnitSystem
from valvekit.model.selection import Provenance, Selection

_FINDING_FIELDS = (
    Field("Tag", 12),
    Field("Valve", 36),
    Field("Kind", 12),
    Field("Code", 22),
    Field("Point"),
    Field("Finding", 80),
    Field("Whose rule", 36),
)


def write_workbook(
    path: Path, valves: ValveList, outcomes: Iterable[Outcome], units: UnitSystem
) -> None:
    """Write the sheets Results, Points, Findings, Vendors and About."""
    names = ("Results", "Points", "Findings", "Vendors", "About")
    with pages(path, *names) as (results, points, findings, vendors, about):
        points.table(point_fields(units))
        findings.table(_FINDING_FIELDS)
        summaries: list[Summary] = []
        catalogs: dict[str, str] = {}
        for outcome in outcomes:
            summaries.append(summarize(outcome))
            if isinstance(selection := outcome.result, Selection):
                points.add(point_rows(selection, units))
                findings.add(_finding_rows(selection))
                catalogs = catalogs or _versions(selection.provenance)
        fields, rows = result_table(summaries)
        results.table(fields, own_from=len(RESULT_FIELDS))
        results.add(rows)
        # On paper, the columns after the actuator's would shrink the rest past reading.
        last_printed = [field.heading for field in fields].index("Actuator")
        results.sheet.print_area(0, 0, results.row - 1, last_printed)
        for page in (results, points, findings):
            page.add_filter()
        _compare_vendors(vendors, summaries)
        _about(about, valves, summaries, catalogs)


def _finding_rows(selection: Selection) -> Iterator[list[Value]]:
    """The duty's findings, then the best valve's or the nearest miss's, then what was assumed."""
    tag, valve = selection.tag, selection.best or next(iter(selection.shortlist(1)), None)
    groups = [("", selection.findings), *([(valve.id, valve.findings)] if valve else [])]
    for valve_id, findings in groups:
        for f in findings:
            kind = f.severity if f.judged else "not judged"
            yield [tag, valve_id, kind, f.code, f.point, f"{f.message} {f.cure or ''}", f.source]
    if assumed := (*selection.assumptions, *(valve.assumptions if valve else ())):
        yield [tag, valve.id if valve else "", "assumed", None, None, "\n".join(assumed), None]


def _compare_vendors(page: Page, summaries: Sequence[Summary]) -> None:
    vendors = vendor_names(summaries)
    sized = [summary for summary in summaries if summary.status != "error"]
    common = [summary for summary in sized if len(summary.vendors) == len(vendors)]
    winners = Counter(next(iter(summary.vendors), "") for summary in sized)
    page.line("Vendors over the whole list", "title")
    page.line(
        f"{len(sized):,} tags were sized. The means are over the {len(common):,} for which every "
        "vendor here has a valve that fits. A vendor with none for any tag is left out."
    )
    page.row += 1
    headings = (
        "Best overall", "Has a valve that fits", "With no caution", "Has none",
        "On published Cv", "Mean score", "Mean noise [dBA]",
    )  # fmt: skip
    page.table([Field("Vendor"), *map(Field, headings)])
    for vendor in vendors:
        best = [summary.vendors[vendor] for summary in sized if vendor in summary.vendors]
        heard = [s for s in common if all(b.noise is not None for b in s.vendors.values())]
        counts = (
            winners[vendor],
            len(best),
            sum(valve.verdict == "ok" for valve in best),
            len(sized) - len(best),
            sum(valve.published for valve in best),
        )
        score = _mean(summary.vendors[vendor].score for summary in common)
        page.add([[vendor, *counts, score, _mean(s.vendors[vendor].noise for s in heard)]])
    page.row += 1
    page.line("Each vendor's best valve for each tag", "title")
    fields = [Field("Tag", 12), Field("Best overall", 12)]
    for vendor in vendors:
        fields += [Field(vendor, 36), Field("Verdict", 10), Field("Score", 10)]
    page.table(fields)
    page.add(_vendor_row(summary, vendors) for summary in sized)
    page.add_filter()


def _mean(values: Iterable[float | None]) -> float | None:
    known = [value for value in values if value is not None]
    return fmean(known) if known else None


def _vendor_row(summary: Summary, vendors: list[str]) -> list[Value]:
    row: list[Value] = [summary.entry.tag, next(iter(summary.vendors), None)]
    for best in map(summary.vendors.get, vendors):
        row += [best.id, best.verdict, best.score] if best else [None, "no fit", None]
    return row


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
    page.table([Field("Heading in the list", 32), Field("Read as", 100)])
    page.add(
        [column.heading, column.understood or f"not used in sizing. {column.doubt}".strip()]
        for column in valves.columns
    )
    page.row += 1
    page.table([Field("Sized with", 32), Field("Version or source", 100)])
    page.add(map(list, versions.items()))
