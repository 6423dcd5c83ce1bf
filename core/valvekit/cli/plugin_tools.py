"""The commands for integrators: writing a new plugin, and checking one."""

import shlex
from pathlib import Path
from typing import Annotated

import typer

from valvekit import load_case, load_catalogs
from valvekit.cli import options as o
from valvekit.cli.output import NO_FIT, console, print_json, text


def _line(words: str, style: str = "") -> None:
    console().print(text(words, style), soft_wrap=True)


def plugin_new(
    name: Annotated[str, typer.Argument(help='The vendor, such as "acme" or "Acme-Flow".')],
    folder: Annotated[
        Path,
        typer.Option("--dir", "-o", metavar="FOLDER", help="The folder to put valvekit-NAME in."),
    ] = Path(),
    catalog: Annotated[
        list[Path] | None,
        typer.Option(
            "--catalog",
            metavar="PATH",
            help="Package this catalog file or folder in place of the samples. Repeatable.",
        ),
    ] = None,
) -> None:
    """Write an installable plugin: your catalogs, or a sample with noise and damage models."""
    from valvekit.authoring.scaffold import new_plugin

    package = new_plugin(name, folder, catalog or ())
    # With no folder in front, pip would look the name up in an index.
    path = str(package) if package.is_absolute() else f"./{package.as_posix()}"
    caveat = "" if catalog else " Its figures are made up: replace them with your own."
    _line(f"Wrote {package}.{caveat} Next:")
    _line(f"  pip install -e {shlex.quote(path)}")
    _line(f"  valvekit plugin check {package.name.removeprefix('valvekit-')}")


def plugin_check(
    name: Annotated[str, typer.Argument(help="An installed plugin, as `plugin list` names it.")],
    case: Annotated[
        list[Path] | None,
        typer.Option("--case", metavar="FILE", help="A further duty to try. Repeatable."),
    ] = None,
    catalog: o.Catalogs = None,
    as_json: o.Json = False,
) -> None:
    """Hold a plugin to the contract, on sample duties of every service."""
    from valvekit.testing import check_plugin

    cases = [load_case(path) for path in case or ()]
    catalogs = [found for path in catalog or () for found in load_catalogs(path)]
    report = check_plugin(name, cases=cases, catalogs=catalogs)
    if as_json:
        print_json(report.to_dict())
    else:
        _line(str(report))
    if not report.passed:
        raise typer.Exit(NO_FIT)
