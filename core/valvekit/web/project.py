"""The page's routes for a whole project. The page holds it, and sends it with each request."""

import io
import json
import zipfile
from dataclasses import replace
from itertools import count
from pathlib import Path
from tempfile import TemporaryDirectory

from fastapi import APIRouter, Response

import valvekit
from valvekit import Failure, InputError
from valvekit.bids import tabulation_html
from valvekit.files.projects import keeping_pressures
from valvekit.files.quotes import QuotedValve, parse_quotes
from valvekit.model.results.findings import grouped
from valvekit.model.results.summary import HEADINGS, cells
from valvekit.model.results.tables import body_words
from valvekit.report import Study, xlsx_data_sheet
from valvekit.report.enquiry import enquiry
from valvekit.report.lists.rows import RUNNERS_UP, TagResult, list_units
from valvekit.report.lists.workbook import sheets_of, write_workbook
from valvekit.report.project_file import project_data, project_toml
from valvekit.report.saving import file_stem
from valvekit.web.api import XLSX, download, project_name
from valvekit.web.desk import AtDesk
from valvekit.web.messages import BidsRequest, ProjectRequest
from valvekit.web.views import ListUpload, OpenedList, TagRow

#: A longer project would not fit in one request.
MOST_TAGS = 10_000

router = APIRouter(prefix="/page", include_in_schema=False)


def _offers(upload: ListUpload) -> list[QuotedValve]:
    try:
        return list(parse_quotes([(upload.name, upload.content)])[0].valves)
    except InputError:
        return []


@router.post("/list")
def open_list(upload: ListUpload) -> OpenedList:
    """Read a valve list or a project. A tag that makes no case comes as it was written."""
    priced = [o for o in _offers(upload) if "price" in o.stated] if upload.may_be_quote else []
    # An enquiry that comes back filled in has the duties too, and must not replace the project.
    if any("bidder" in offer.stated for offer in priced):
        return OpenedList()
    try:
        valves = valvekit.parse_list(
            upload.content, upload.name, pressures=upload.pressures, decimal=upload.decimal
        )
    except InputError:
        if priced:
            return OpenedList()
        raise
    if len(valves.entries) > MOST_TAGS:
        raise InputError(f"{upload.name}: this has over {MOST_TAGS:,} tags. Use valvekit batch.")
    # TOML has dates and nan, which JSON has not. As text they can be mended in the form.
    kept = project_data(keeping_pressures(valves, upload.pressures))
    data = json.loads(json.dumps(kept, default=str), parse_constant=str)
    columns = [f'"{c.heading}": {c.understood or "not used in sizing"}' for c in valves.columns]
    return OpenedList(project=data, notes=[*valves.notes, *columns])


def _tag_row(outcome: TagResult) -> TagRow:
    entry, result = outcome.entry, outcome.result
    if isinstance(result, Failure):
        # The place in a request would mean nothing to the reader.
        lines = (line.removeprefix(entry.place).lstrip(",: ") for line in result.error.split("\n"))
        return TagRow(status="error", note="\n".join(lines))
    notes = [finding.message for finding in result.findings if finding.severity != "info"]
    notes += result.warnings
    if result.case.selected and not result.selected:
        return TagRow(status="error", note="\n".join(notes), valve=result.case.selected)
    if (valve := result.selected or result.best) is None:
        return TagRow(status="no fit", note="\n".join((result.summary, *notes)))
    own = grouped(finding for finding in valve.adverse if finding not in result.findings)
    figures = dict(zip(HEADINGS, cells(valve, "us"), strict=True))
    status = outcome.status_of(valve)
    if result.best and status != outcome.status:
        notes.append(f"The status is the chosen valve's. The best valve: {outcome.status}.")
    return TagRow(
        status=status,
        note="\n".join((*entry.notes, *(finding.message for finding in own), *notes)),
        valve=valve.id,
        body=body_words(valve, result.units),
        cv=figures["Cv"],
        kv=cells(valve, "si")[HEADINGS.index("Cv")],
        travel=figures["Travel %"],
        noise=figures["dBA"],
        units=result.units,
    )


@router.post("/tags")
def size_tags(asked: ProjectRequest, desk: AtDesk) -> list[TagRow]:
    """Size some of a project's tags for its table."""
    valves = asked.valve_list()
    with desk.turn(asked):
        return [_tag_row(outcome) for outcome in desk.outcomes(valves, asked, top=1)]


@router.post("/project")
def save_project(asked: ProjectRequest) -> Response:
    """Write the project file, with any tag that is still wrong as it stands."""
    valves = asked.valve_list()
    return download(project_toml(valves), "application/toml", project_name(valves.project), "toml")


@router.post("/results")
def save_results(asked: ProjectRequest, desk: AtDesk) -> Response:
    """Write the workbook of results."""
    valves = asked.valve_list()
    with desk.turn(asked), TemporaryDirectory() as folder:
        outcomes = desk.outcomes(valves, asked, top=RUNNERS_UP + 1)
        path = Path(folder, "results.xlsx")
        units = asked.units or list_units(valves)
        write_workbook(path, valves, (sheets_of(outcome, units) for outcome in outcomes), units)
        return download(path.read_bytes(), XLSX, project_name(valves.project, "results"), "xlsx")


@router.post("/enquiry")
def save_enquiry(asked: ProjectRequest, desk: AtDesk) -> Response:
    """Write the enquiry. A header counts the tags that are on hold in it."""
    valves = asked.valve_list()
    with desk.turn(asked) as options:
        written = enquiry(valves, options["registry"], policy=options["policy"], units=asked.units)
    name = project_name(valves.project, "enquiry")
    return _leaving_out(len(written.failures), download(written.content, XLSX, name, "xlsx"))


@router.post("/sheets")
def save_sheets(asked: ProjectRequest, desk: AtDesk) -> Response:
    """Write each tag's data sheet into one archive. A header counts the tags that have none."""
    valves, stream = asked.valve_list(), io.BytesIO()
    taken: set[str] = set()
    left_out = []
    with desk.turn(asked) as options, zipfile.ZipFile(stream, "w") as archive:
        for outcome in desk.outcomes(valves, asked, top=1):
            entry, result = outcome.entry, outcome.result
            try:
                if isinstance(result, Failure):
                    raise InputError(result.error)
                result = replace(result, warnings=(*result.warnings, *entry.warnings))
                sheet = xlsx_data_sheet(Study(result, options["registry"], project=valves.project))
            except InputError as error:
                left_out.append(f"{entry.tag}: {error}\n")
            else:
                archive.writestr(_unused(file_stem(entry.tag), taken) + ".xlsx", sheet)
        if left_out:
            archive.writestr("left-out.txt", "".join(left_out))
    name = project_name(valves.project, "data sheets")
    return _leaving_out(len(left_out), download(stream.getvalue(), "application/zip", name, "zip"))


@router.post("/bids")
def bids(asked: BidsRequest, desk: AtDesk) -> dict[str, str]:
    """Give the tabulation as a fragment of HTML, in which all text is escaped."""
    with desk.tabulation(asked) as tabulation:
        return {"html": tabulation_html(tabulation)}


def _unused(stem: str, taken: set[str]) -> str:
    names = (f"{stem}-{number}" if number > 1 else stem for number in count(1))
    name = next(name for name in names if name.casefold() not in taken)
    taken.add(name.casefold())
    return name


def _leaving_out(tags: int, response: Response) -> Response:
    response.headers["valvekit-left-out"] = str(tags)
    return response
