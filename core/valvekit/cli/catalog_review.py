"""The command that tells a maker how a catalog fares against the others."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated, Any

import typer

import valvekit
from valvekit import Case, InputError
from valvekit.cli import options as o
from valvekit.cli.output import print_json, say, show_table, warn
from valvekit.files.catalogs import named_catalogs
from valvekit.model.hardware.catalog import Catalog
from valvekit.model.units.display import UnitSystem, size_name
from valvekit.registry.catalog_files import gathering_broken

_MOST_ROWS = 8
_COUNTS = "duties", "fits", "wins", "level"


def _own_duties(path: Path, options: o.ToRate) -> list[Case]:
    if path.suffix.lower() == ".toml":
        return [valvekit.load_case(path, pressures=options.pressures)]
    valves = valvekit.load_list(path, pressures=options.pressures)
    for entry in [entry for entry in valves.entries if entry.error][:_MOST_ROWS]:
        warn(f"warning: {entry.tag} was left out: {entry.error}")
    return valves.cases


def _counts(heading: str, rows: list[tuple[str, dict[str, Any]]]) -> None:
    say()
    headings = heading, *(name.title() for name in _COUNTS)
    show_table(headings, ((name, *(str(row[n]) for n in _COUNTS)) for name, row in rows))


def _show(found: dict[str, Any], units: UnitSystem) -> None:
    rivals = ", ".join(found["rivals"]) or "no other maker"
    say(f"{', '.join(found['catalogs'])}: {found['duties']} duties, against {rivals}.", "bold")
    alone = f" ({found['unopposed']} with no rival that fits)" if found["unopposed"] else ""
    say(f"It fits {found['fits']}, wins {found['wins']}{alone} and is level in {found['level']}.")
    services = sorted(
        found["by_service"], key=lambda row: [-row[n] for n in ("wins", "level", "fits")]
    )
    _counts("Where it wins", [(row["service"][:40], row) for row in services[: 2 * _MOST_ROWS]])
    if found["by_line_size"]:
        _counts("Line", [(size_name(row["size_in"], units), row) for row in found["by_line_size"]])
    if found["losses"]:
        say()
        rows = (
            (
                row["reason"],
                str(row["duties"]),
                "no fit" if row["points_behind"] is None else f"{row['points_behind']:.1f}",
                row["example"],
            )
            for row in found["losses"][:_MOST_ROWS]
        )
        show_table(("Why it loses", "Duties", "Behind by", "For example"), rows)
    if beaten := list(found["beaten_by"].items())[:5]:
        say(f"Ahead of it most often: {', '.join(f'{name} ({n})' for name, n in beaten)}.")
    say()
    if not (missing := [row for row in found["missing"] if row["points"]]):
        say("No missing figure cost it a point on these duties.")
        return
    table = (
        (row["key"], str(row["duties"]), f"{row['points']:.0f}", str(row["wins"]), row["question"])
        for row in missing[:_MOST_ROWS]
    )
    show_table(("Missing figure", "Duties", "Points", "Wins", "What a buyer is told to ask"), table)
    say(
        f"Publishing {missing[0]['key']} would help most. The points and wins are the most that a "
        "figure could bring: one that falls short of a duty rejects the valve instead."
    )


def review(
    options: o.ToRate,
    paths: Annotated[
        list[Path], typer.Argument(metavar="PATH...", help="Catalog files, or folders of them.")
    ],
    duties: Annotated[
        Path | None,
        typer.Option(
            "--duties", metavar="LIST", help="Your own valve list, in place of the seeded."
        ),
    ] = None,
    count: Annotated[int, typer.Option(min=1, max=20_000, help="How many seeded duties.")] = 200,
    seed: Annotated[int, typer.Option(help="Another seed gives other duties.")] = 1,
    as_json: o.Json = False,
) -> None:
    """Say where a catalog wins, why it loses, and which missing figure would help most."""
    from valvekit.authoring.catalog_review.duties import plant_duties
    from valvekit.authoring.catalog_review.review import review as run

    options = replace(options, catalog=[*paths, *(options.catalog or ())])
    registry = options.registry
    with gathering_broken([]):  # the registry has named them
        ids = sorted({c.id for c in named_catalogs(paths) if isinstance(c, Catalog)})
    if not (valves := [valve for valve in registry.valves if valve.catalog in ids]):
        raise InputError(f"{paths[0]}: there is no valve catalog here to review. Check the path.")
    if duties:
        cases = _own_duties(duties, options)
    else:
        cases = plant_duties((valve.size_in for valve in valves), count, seed)
    own = list(dict.fromkeys(valve.catalog for valve in valves))
    found = run(own, cases, **options.keywords()).to_dict()
    for failure in found["errors"][:_MOST_ROWS]:
        warn(f"warning: {failure['tag']} was left out: {failure['error']}")
    if as_json:
        print_json(found)
    else:
        _show(found, options.units or "si")
