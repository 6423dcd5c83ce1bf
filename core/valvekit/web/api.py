"""The routes for other programs."""

from fastapi import APIRouter, Response
from fastapi.responses import JSONResponse

import valvekit
from valvekit.report import html_report, xlsx_data_sheet
from valvekit.report.saving import file_stem
from valvekit.web.desk import AtDesk
from valvekit.web.messages import ReportRequest, SelectionDocument, SelectRequest, SizeRequest

_XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"

router = APIRouter(prefix="/api", tags=["sizing"])


def download(content: str | bytes, media_type: str, tag: str, extension: str) -> Response:
    """Return a file that is named for its tag."""
    disposition = f'attachment; filename="{file_stem(tag)}.{extension}"'
    return Response(content, media_type=media_type, headers={"content-disposition": disposition})


@router.post("/select", response_model=SelectionDocument)
def select(asked: SelectRequest, desk: AtDesk) -> Response:
    """Rank the valves for a duty, best first. If nothing fits, the nearest misses are given."""
    with desk.selection(asked) as selection:
        return JSONResponse(selection.to_dict(rejected=asked.rejected))


@router.post("/size", response_model=SelectionDocument)
def size(asked: SizeRequest, desk: AtDesk) -> Response:
    """Size and judge one valve."""
    with desk.turn(asked) as options:
        return JSONResponse(valvekit.size(asked.case, asked.valve, **options).to_dict())


@router.post(
    "/report",
    response_class=Response,
    responses={200: {"description": "The file.", "content": {"text/html": {}, _XLSX: {}}}},
)
def report(asked: ReportRequest, desk: AtDesk) -> Response:
    """Write the report, or the data sheet."""
    with desk.study(asked) as study:
        if asked.format == "xlsx":
            return download(xlsx_data_sheet(study), _XLSX, asked.case.tag, "xlsx")
        return download(html_report(study), "text/html", asked.case.tag, "html")
