"""Each tag's result as the rows that a reader sees, in the units of the list."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

from pydantic_core import to_json

from valvekit.files.cells import Cell
from valvekit.files.lists.reader import ListEntry, ValveList
from valvekit.model.results.candidate import Candidate
from valvekit.model.results.findings import Finding, Verdict, grouped
from valvekit.model.results.selection import Failure, Selection, document_of, shortlisted
from valvekit.model.results.tables import material_words
from valvekit.model.units.display import UnitSystem, convert, display_unit, size_name
from valvekit.model.units.tables import KV_PER_CV

Value = str | float | None
Status = Literal["ok", "caution", "no fit", "error"]
RUNNERS_UP = 2


class Field(NamedTuple):
    """A column of results."""

    heading: str
    #: In characters, for a workbook.
    width: int = 9


@dataclass(frozen=True, slots=True)
class TagResult:
    """A tag of the list, and what came of it."""

    entry: ListEntry
    result: Selection | Failure

    @property
    def status(self) -> Status:
        """The best valve's status, or why there is none."""
        if isinstance(self.result, Failure):
            return "error"
        if (best := self.result.best) is None:
            return "no fit"
        return "ok" if self.status_of(best) == "ok" else "caution"

    def status_of(self, valve: Candidate) -> Verdict:
        """Return a valve's verdict for this tag. A doubt in reading the tag cautions."""
        return "caution" if valve.verdict == "ok" and self.entry.warnings else valve.verdict

    def to_json(self) -> str:
        """Return the JSON document, with the user's own columns and the reader's notes if any."""
        extras = {"columns": dict(self.entry.own), "notes": list(self.entry.notes)}
        result = self.result
        document = result.to_dict() if isinstance(result, Failure) else document_of(result)
        document |= {key: value for key, value in extras.items() if value}
        # This writes the result objects directly, four times as fast as going through `to_dict`.
        return to_json(document, inf_nan_mode="null", ensure_ascii=True).decode()


def pair_results(
    entries: Iterable[ListEntry], results: Iterable[Selection | Failure]
) -> Iterator[TagResult]:
    """Match the results for the cases of some tags with every tag, unreadable ones included."""
    remaining = iter(results)
    for entry in entries:
        result = Failure(entry.tag, entry.error) if entry.error else next(remaining, None)
        if result is None:
            raise ValueError("there must be one result for each of the list's cases")
        if entry.case and isinstance(result, Failure):
            result = Failure(entry.tag, f"{entry.place}: {result.error}")
        yield TagResult(entry, result)


def list_units(valves: ValveList) -> UnitSystem:
    """Return the system in which most of a list's inlet pressures are written."""
    us = Counter(case.points[0].p1.us for case in valves.cases)
    return "us" if us[True] > us[False] else "si"


def _rounded(value: float | None) -> float | None:
    return None if value is None else float(f"{value:.6g}")


def _shown(value: float | None, kind: str, units: UnitSystem) -> float | None:
    return None if value is None else _rounded(convert(value, kind, units))


def _with_unit(name: str, kind: str, units: UnitSystem) -> Field:
    return Field(f"{name} [{display_unit(kind, units).label}]", 11)


def _span(values: Iterable[float | None]) -> tuple[float | None, float | None]:
    known = [value for value in values if value is not None]
    return (_rounded(min(known)), _rounded(max(known))) if known else (None, None)


def loudest(candidate: Candidate) -> float | None:
    """Return the highest predicted noise of a valve's points."""
    return _span(point.noise_dba for point in candidate.points)[1]


def _finding(finding: Finding) -> str:
    where = f" at {finding.point}" if finding.point else ""
    return f"[{finding.code}]{where}: {finding.message}"


RESULT_FIELDS = (
    Field("Tag", 11),
    Field("Service", 18),
    Field("Status", 8),
    Field("Best valve", 27),
    Field("Size [in]", 4),
    Field("Class", 5),
    Field("Rated Cv", 6),
    Field("Cv min", 6),
    Field("Cv max", 6),
    Field("Travel min [%]", 6),
    Field("Travel max [%]", 6),
    Field("Noise [dBA]", 6),
    Field("Findings", 46),
    Field("Actuator", 26),
    Field("Actuator load [%]", 10),
    Field("Body", 14),
    Field("Cv basis", 11),
    Field("Score", 7),
    Field("Runners-up", 40),
    Field("Size [DN]", 7),
    Field("Rating", 10),
    Field("Rated Kv"),
    Field("Seat", 16),
    Field("Trim material", 20),
    Field("Bonnet", 10),
    Field("Packing", 20),
    Field("To confirm", 60),
    Field("Remark", 30),
    Field("Why this body", 60),
)

#: Beside the best valve, where any tag has a selected one.
SELECTED_FIELDS = (Field("Selected valve", 27), Field("Verdict"))
_BESIDE_BEST = 4


class Summary(NamedTuple):
    """What is kept of a tag's result once its candidates are let go."""

    #: The user's own columns.
    own: Mapping[str, Cell]
    status: Status
    #: Under `RESULT_FIELDS`.
    cells: list[Value]
    #: The id of each vendor's best valve, by the first part of that id.
    vendors: dict[str, str]
    #: Under `SELECTED_FIELDS`.
    selected: tuple[Value, Value] = (None, None)


def summarize(outcome: TagResult) -> Summary:
    """Reduce a result to one row."""
    entry, result, status = outcome.entry, outcome.result, outcome.status
    row: dict[str, Value] = {"Tag": entry.tag, "Status": status}
    vendors, selected = {}, None
    if isinstance(result, Failure):
        lines = [result.error]
    else:
        best = result.best
        found = (*result.findings, *(best.findings if best else ()))
        lines = [] if best else [result.summary]
        lines += [_finding(f) for f in found if f.severity != "info"]
        if unjudged := grouped(f for f in found if not f.judged and f.severity == "info"):
            lines.append(f"Checks that could not run: {' '.join(map(_finding, unjudged))}")
        lines += (f"Remedy: {remedy.message}" for remedy in result.remedies)
        lines += result.warnings
        if (selected := result.selected) and not (best and best.id == selected.id):
            own = (f for f in grouped(selected.adverse) if f not in result.findings)
            lines += [f"Selected valve {_finding(f)}" for f in own]
            if best and (own_status := outcome.status_of(selected)) != status:
                lines.insert(0, f"The status is the best valve's. The selected one: {own_status}.")
        if best:
            # Ids are enough for the others, and cost far less than their candidates.
            ids = [name for name, fits in result.ranking if fits]
            others = shortlisted(ids, RUNNERS_UP + 1, per_series=2)[1:]
            row |= _best(best) | {"Runners-up": "\n".join(ids[place] for place in others)}
            vendors = {name.partition("/")[0]: name for name in reversed(ids)}
    row["Service"] = entry.case.service if entry.case else None
    row["Findings"] = "\n".join(dict.fromkeys((*lines, *entry.notes)))
    row["Remark"] = entry.case.remark if entry.case else None
    cells = [row.get(field.heading) for field in RESULT_FIELDS]
    choice = (selected.id, selected.verdict) if selected else (None, None)
    return Summary(entry.own, status, cells, vendors, choice)


def _best(best: Candidate) -> dict[str, Value]:
    # A shut point needs no Cv, and would hide the smallest flow that the valve must control.
    flowing = [point for point in best.points if point.cv_required != 0] or best.points
    cv = _span(point.cv_required for point in flowing)
    travel = _span(point.travel_percent for point in flowing)
    return {
        "Best valve": best.id,
        "Size [in]": best.size_in,
        "Class": best.pressure_class,
        "Rated Cv": _rounded(best.rated_cv),
        "Cv min": cv[0],
        "Cv max": cv[1],
        "Travel min [%]": travel[0],
        "Travel max [%]": travel[1],
        "Noise [dBA]": loudest(best),
        "Actuator": best.actuator.id if best.actuator else None,
        "Actuator load [%]": _rounded(100 * best.actuator.load_factor) if best.actuator else None,
        "Body": material_words(best),
        "Why this body": best.body_reason and f"{best.body_material}, {best.body_reason}",
        "Size [DN]": size_name(best.size_in, "si").removeprefix("DN"),
        "Rating": best.pressure_rating,
        "Rated Kv": _rounded(best.rated_cv * KV_PER_CV),
        "Seat": f"{seat.kind}, class {seat.leakage_class}" if (seat := best.leakage) else None,
        "Trim material": best.trim_material,
        "Bonnet": best.bonnet,
        "Packing": best.packing,
        "To confirm": "\n".join(best.to_confirm),
        "Cv basis": best.basis,
        "Score": _rounded(best.score),
    }


def result_table(summaries: Sequence[Summary]) -> tuple[list[Field], Iterator[list[Value]]]:
    """Return the main table: the best valve, each vendor's best, then the user's own columns."""
    vendors = sorted({vendor for summary in summaries for vendor in summary.vendors})
    own = list(dict.fromkeys(heading for summary in summaries for heading in summary.own))
    chosen = len(SELECTED_FIELDS) * any(summary.selected[0] for summary in summaries)
    fields = [*RESULT_FIELDS, *(Field(f"Best of {vendor}", 38) for vendor in vendors)]
    fields[_BESIDE_BEST:_BESIDE_BEST] = SELECTED_FIELDS[:chosen]
    taken = {field.heading.casefold() for field in fields}
    fields += [Field(f"{h} (list)" if h.casefold() in taken else h, 16) for h in own]
    rows = (
        [
            *summary.cells[:_BESIDE_BEST],
            *summary.selected[:chosen],
            *summary.cells[_BESIDE_BEST:],
            *map(summary.vendors.get, vendors),
            *map(summary.own.get, own),
        ]
        for summary in summaries
    )
    return fields, rows


def point_fields(units: UnitSystem) -> list[Field]:
    """Return the columns of `point_rows`."""
    return [
        Field("Tag", 12),
        Field("Point"),
        Field("Best valve", 27),
        Field("Flow as listed", 15),
        _with_unit("p1", "pressure", units),
        _with_unit("Drop", "pressure difference", units),
        _with_unit("Inlet temp.", "temperature", units),
        *map(Field, ("Cv", "Kv", "Travel [%]", "Noise [dBA]")),
        Field("Regime", 11),
        Field("Choked"),
        _with_unit("Outlet velocity", "velocity", units),
        Field("Outlet Mach"),
    ]


def point_rows(selection: Selection, units: UnitSystem) -> Iterator[list[Value]]:
    """Yield the best valve's figures at each operating point."""
    if (best := selection.best) is None:
        return
    points = zip(selection.case.points, selection.conditions, best.points, strict=True)
    for listed, state, point in points:
        figures = (point.cv_required, point.kv_required, point.travel_percent, point.noise_dba)
        yield [
            selection.tag,
            point.name,
            best.id,
            str(listed.flow),
            _shown(state.p1, "pressure", units),
            _shown(state.dp, "pressure difference", units),
            _shown(state.temperature, "temperature", units),
            *map(_rounded, figures),
            point.regime,
            "yes" if point.choked else "no",
            _shown(point.outlet_velocity_m_s, "velocity", units),
            _rounded(point.outlet_mach),
        ]
