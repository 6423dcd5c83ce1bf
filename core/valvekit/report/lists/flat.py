"""Results for a Python caller: one for every tag of a list, and as rows of dictionaries."""

from collections import Counter, defaultdict, deque
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from valvekit.files.lists.reader import WARNING, ListEntry, ValveList
from valvekit.model.errors import InputError
from valvekit.model.results.selection import Failure, Selection, with_warnings
from valvekit.model.units.display import UnitSystem
from valvekit.report.lists.rows import (
    TagResult,
    Value,
    pair_results,
    point_fields,
    point_rows,
    result_table,
    summarize,
)

Result = Selection | Failure
Row = dict[str, Value]


def of_every_tag(valves: ValveList, results: Iterable[Result]) -> list[Result]:
    """Put the tags that could not be read among the results, and the reader's doubts on each."""
    every = []
    for outcome in pair_results(valves.entries, results):
        result, doubts = outcome.result, outcome.entry.warnings
        if isinstance(result, Selection):
            result = with_warnings(result, [WARNING + doubt for doubt in doubts])
        every.append(result)
    return every


def flat_table(
    results: Sequence[Result], valves: ValveList | None, rows: str, units: UnitSystem | None
) -> list[Row]:
    """Return a row for each of the tags, points or valves. A tag with none still has one row."""
    if rows not in ("tags", "points", "valves"):
        raise InputError(f'rows: "{rows}" is no kind of row. Use "tags", "points" or "valves".')
    if units not in (None, "si", "us"):
        raise InputError(f'units: "{units}" is not a unit system. Use "si" or "us".')
    outcomes = list(_with_entries(results, valves))
    if rows == "points":
        return _points(results, units)
    return _tags(outcomes) if rows == "tags" else _valves(outcomes)


def _with_entries(results: Sequence[Result], valves: ValveList | None) -> Iterator[TagResult]:
    """Match by tag, since the caller may have sorted or filtered the results."""
    entries: defaultdict[str, deque[ListEntry]] = defaultdict(deque)
    for entry in valves.entries if valves else ():
        entries[entry.tag].append(entry)
    for result in results:
        if valves is None:
            case = result.case if isinstance(result, Selection) else None
            yield TagResult(ListEntry(result.tag, "", case, (), {}, ()), result)
        elif entries[result.tag]:
            yield TagResult(entries[result.tag].popleft(), result)
        else:
            cure = "Pass the list that these results are of."
            raise InputError(f'valve_list: it has no row for the result "{result.tag}". {cure}')


def _tags(outcomes: Iterable[TagResult]) -> list[Row]:
    fields, rows = result_table([summarize(outcome) for outcome in outcomes])
    headings = [field.heading for field in fields]
    return [dict(zip(headings, row, strict=True)) for row in rows]


def _points(results: Sequence[Result], units: UnitSystem | None) -> list[Row]:
    written = Counter(result.units for result in results if isinstance(result, Selection))
    units = units or ("us" if written["us"] > written["si"] else "si")
    headings = [field.heading for field in point_fields(units)]
    table: list[Row] = []
    for result in results:
        rows = point_rows(result, units) if isinstance(result, Selection) else ()
        own = [dict(zip(headings, row, strict=True)) for row in rows]
        table += own or [dict.fromkeys(headings) | {"Tag": result.tag}]
    return table


def _valves(outcomes: Iterable[TagResult]) -> list[Row]:
    """Each valve that fits is given the row that it would have as the winner."""
    alone: list[TagResult] = []
    for outcome in outcomes:
        result = outcome.result
        if isinstance(result, Failure) or not result.accepted:
            alone.append(outcome)
            continue
        alone += [
            replace(outcome, result=replace(result, candidates=[result.candidates[p]], ranking=()))
            for p, (_, fits) in enumerate(result.ranking)
            if fits
        ]
    return [
        {"Valve" if key == "Best valve" else key: row[key] for key in row if key != "Runners-up"}
        for row in _tags(alone)
    ]
