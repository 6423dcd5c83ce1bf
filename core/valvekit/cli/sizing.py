"""The commands for one case: select, size and rate."""

from pathlib import Path
from typing import Annotated, Literal

import typer

import valvekit
from valvekit.cli import options as o
from valvekit.cli.one_case import OneCase, Tag, one_case
from valvekit.cli.output import NO_FIT, print_json, warn
from valvekit.cli.views import show_candidate, show_rating, show_selection
from valvekit.model.errors import naming_file
from valvekit.model.results.plain import plain
from valvekit.report.writing import check_output

SprayCase = Annotated[
    Path | None,
    typer.Option("--spray-case", metavar="FILE", help="Write the spray valve's duty as a case."),
]


def _load(case: Path, tag: str | None, options: o.ToSize, spray_case: Path | None) -> OneCase:
    if spray_case:
        check_output(spray_case, [("the case", case), *options.inputs()])
    return one_case(case, tag, options.pressures)


def _write_spray_case(selection: valvekit.Selection, path: Path | None) -> None:
    if path is None:
        return
    if not selection.spray or not selection.spray.case:
        raise valvekit.InputError("--spray-case: this case needs no spray water. Check [spray].")
    valvekit.save_case(selection.spray.case, path)
    warn(f"Wrote the spray valve's duty to {path}.", "")


def select(
    options: o.ToSelect,
    case: o.CaseFile,
    everything: Annotated[
        bool, typer.Option("--all", help="Show every valve, the rejected ones too.")
    ] = False,
    details: Annotated[
        bool,
        typer.Option(
            "--details",
            help="Add each maker's best, all findings, the assumptions and the sources.",
        ),
    ] = False,
    top: Annotated[int, typer.Option(min=1, help="How many valves to show.")] = 6,
    per_series: Annotated[
        int, typer.Option(min=0, help="How many of them from one series; 0 for any number.")
    ] = 2,
    explain: Annotated[
        str | None,
        typer.Option(
            metavar="ID", help="Give one valve's score term by term, or why it is rejected."
        ),
    ] = None,
    spray_case: SprayCase = None,
    as_json: o.Json = False,
    tag: Tag = None,
) -> None:
    """Rank the valves of every catalog for a duty."""
    duty = _load(case, tag, options, spray_case)
    keywords = options.keywords()
    with naming_file(case, only_placed=True):
        selection = duty.warned(valvekit.select(duty.case, **keywords))
    explained = selection.candidate(options.registry.valve(explain).id) if explain else None
    _write_spray_case(selection, spray_case)
    if as_json:
        document = selection.to_dict(rejected=everything)
        if explained and all(c["id"] != explained.id for c in document["candidates"]):
            document["candidates"].append(plain(explained))
        print_json(document)
    elif explained:
        show_candidate(selection, explained, ranked=True)
    else:
        shown = selection.candidates if everything else selection.shortlist(top, per_series or None)
        show_selection(selection, list(shown), details=details or everything)
    if not selection.accepted:
        raise typer.Exit(NO_FIT)


def size(
    options: o.ToSize,
    case: o.CaseFile,
    valve: o.ValveId = None,
    spray_case: SprayCase = None,
    as_json: o.Json = False,
    tag: Tag = None,
) -> None:
    """Size and judge one valve in full."""
    duty = _load(case, tag, options, spray_case)
    keywords = options.keywords()
    with naming_file(case, only_placed=True):
        result = duty.warned(valvekit.size(duty.case, duty.valve(valve), **keywords))
    _write_spray_case(result, spray_case)
    if as_json:
        print_json(result.to_dict())
    else:
        show_candidate(result, result.candidates[0], ranked=False)
    if not result.accepted:
        raise typer.Exit(NO_FIT)


def rate(
    options: o.ToRate,
    case: o.CaseFile,
    travel: Annotated[float, typer.Option(metavar="N", help="In percent of full travel.")],
    solve: Annotated[Literal["flow", "p2"], typer.Option(help="What to solve for.")],
    valve: o.ValveId = None,
    as_json: o.Json = False,
    tag: Tag = None,
) -> None:
    """Find the flow, or the outlet pressure, of a valve at a given travel."""
    duty = one_case(case, tag, options.pressures, solve)
    keywords = options.keywords()
    with naming_file(case, only_placed=True):
        rating = valvekit.rate(duty.case, duty.valve(valve), travel=travel, solve=solve, **keywords)
    if as_json:
        print_json(rating.to_dict())
    else:
        show_rating(rating)
    if any(finding.severity == "reject" for finding in rating.findings):
        raise typer.Exit(NO_FIT)
