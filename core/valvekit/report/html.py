"""The report as one HTML file, and the parts of it that the web page shows too."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cache
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined

from valvekit import Candidate, Selection
from valvekit.model.duties.policy import policy_with
from valvekit.model.results import summary, tables
from valvekit.model.results.findings import grouped
from valvekit.model.results.phrases import figure_name, rejections
from valvekit.model.results.selection import CatalogInfo, ModelInfo
from valvekit.model.units.display import figure
from valvekit.report.case_file import case_toml
from valvekit.report.datasheet import data_sheet
from valvekit.report.plots import panels
from valvekit.report.requirements import joined
from valvekit.report.study import Study, StudyLike, as_study

_POINTS_ACROSS = 6


def _in_blocks(names: Iterable[str], *rows: Iterable[tables.Row]) -> Iterator[list[tables.Row]]:
    """Yield a table with a column for each point, a few points at a time; headings come first."""
    table = [("", *names), *(row for part in rows for row in part)]
    for start in range(1, len(table[0]), _POINTS_ACROSS):
        yield [(row[0], *row[start : start + _POINTS_ACROSS]) for row in table]


def _by_basis(candidate: Candidate) -> dict[str, list[str]]:
    figures: dict[str, list[str]] = {"published": [], "derived": [], "typical": []}
    for key, basis in candidate.factor_basis.items():
        figures[basis].append(figure_name(key))
    if actuator := candidate.actuator:
        figures[actuator.basis].append("actuator")
        figures[actuator.load_basis].append("load on the actuator")
    return {basis: names for basis, names in figures.items() if names}


def _changes(used: Mapping[str, Any], default: Mapping[str, Any], path: str = "") -> Iterator[str]:
    for key, value in used.items():
        if value == default.get(key):
            continue
        if key == "prices":
            yield f"prices: {len(value)} of the user's own"
        elif isinstance(value, Mapping):
            yield from _changes(value, default.get(key, {}), f"{path}{key}.")
        else:
            yield f"{path}{key} = {', '.join(value) if isinstance(value, list) else value}"


def _models_used(selection: Selection, shown: Sequence[Candidate]) -> list[ModelInfo]:
    used = {f.model for candidate in shown for f in candidate.findings}
    for point in (point for candidate in shown for point in candidate.points):
        used.update(point.noise_by_model, point.damage_by_model)
    return [model for model in selection.models if model.name in used or model.kind == "check"]


def _catalogs(study: Study, shown: Sequence[Candidate]) -> list[list[CatalogInfo]]:
    """Return the catalogs of the valves and actuators shown, and then the others searched."""
    used = {candidate.id.rsplit("/", 2)[0] for candidate in shown}
    used |= {c.actuator.id.rpartition("/")[0] for c in shown if c.actuator}
    results = (study.selection, *(subject.result for subject, _ in study.compared))
    catalogs = dict.fromkeys(c for result in results for c in result.provenance.catalogs)
    return [[c for c in catalogs if (c.id in used) is wanted] for wanted in (True, False)]


def _css_text(text: str) -> str:
    """Escape text for a CSS string, where HTML's escapes mean nothing."""
    return "".join(c if c.isalnum() else f"\\{ord(c):x} " for c in text)


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=PackageLoader("valvekit.report"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters.update(figure=figure, css_text=_css_text, rejections=rejections)
    environment.globals.update(
        tables=tables, grouped=grouped, summary=summary, in_blocks=_in_blocks, by_basis=_by_basis
    )
    return environment


def render(template: str, **values: Any) -> str:
    """Fill a template. Everything put into it is escaped."""
    return _environment().get_template(template).render(values)


def valve_html(study: Study) -> str:
    """Return the subject in full, as a fragment of HTML."""
    return render("valve.html", study=study)


def html_report(study: StudyLike) -> str:
    """Return the report: one page of HTML that needs no other file, the same every time."""
    study = as_study(study)
    selection, subject = study.selection, study.subject.candidate
    shortlist, vendors = selection.shortlist(6), list(selection.best_by_vendor().values())
    shown = [subject, *shortlist, *vendors, *(other.candidate for other, _ in study.compared)]
    used, default = (p.model_dump(mode="json") for p in (selection.policy, policy_with()))
    return render(
        "report.html",
        footer=joined(
            study.project.line[:90], f"{study.case.tag[:60]} control valve selection report".strip()
        ),
        study=study,
        shortlist=shortlist,
        vendors=vendors,
        panels=panels(study),
        sheet=data_sheet(study),
        models=_models_used(selection, shown),
        catalogs=_catalogs(study, shown),
        policy_changes=list(_changes(used, default)),
        case_text=case_toml(study.case),
    )
