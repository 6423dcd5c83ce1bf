"""The commands that make a report and serve the page. Their libraries load only when they run."""

from pathlib import Path
from typing import Annotated

import typer

import valvekit
from valvekit.cli import options as o
from valvekit.cli.one_case import Tag, one_case
from valvekit.cli.output import NO_FIT, say
from valvekit.model.errors import naming_file
from valvekit.report.writing import check_output, output_format


def report(
    options: o.ToSelect,
    case: o.CaseFile,
    output: Annotated[
        Path,
        typer.Option(
            "--output", "-o", metavar="FILE", help="The report (.html), or the data sheet (.xlsx)."
        ),
    ],
    valve: Annotated[
        str | None,
        typer.Option(metavar="ID", help="The valve to show; by default the case's, or the best."),
    ] = None,
    tag: Tag = None,
    compare: Annotated[
        list[str] | None,
        typer.Option(metavar="ID", help="A valve to overlay on the plots. Repeatable."),
    ] = None,
) -> None:
    """Write a report with plots and a data sheet."""
    from valvekit.report import Study, save_report
    from valvekit.report.saving import FORMATS

    output_format(output, FORMATS)
    check_output(output, [("the case", case), *options.inputs()])
    duty = one_case(case, tag, options.pressures)
    keywords = options.keywords()
    with naming_file(case, only_placed=True):
        selection = duty.warned(valvekit.select(duty.case, **keywords))
        study = Study(
            selection, options.registry, valve=valve, compare=compare, project=duty.project
        )
        save_report(study, output)
    subject = study.subject.candidate
    fits = study.named or selection.accepted
    say(f"{subject.id}: {subject.verdict}." if fits else selection.summary)
    say(f"Wrote {output}.")
    if subject.verdict == "rejected":
        raise typer.Exit(NO_FIT)


def serve(
    options: o.Plugins,
    port: Annotated[
        int, typer.Option(min=0, max=65535, help="The port to listen on; 0 for any free one.")
    ] = 8765,
    browser: Annotated[bool, typer.Option(help="Open the page in the browser.")] = True,
    policy: o.PolicyFile = None,
    prices: o.Prices = None,
) -> None:
    """Work in a page in the browser, served to this computer only."""
    from valvekit.web import create_app
    from valvekit.web.server import listen, run

    with listen(port) as listener:
        registry = options.registry
        changes = o.with_prices(valvekit.load_policy(policy) if policy else {}, prices, registry)
        run(create_app(registry, changes), listener, say, browser=browser)
