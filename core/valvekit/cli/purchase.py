"""The commands that carry a list to a purchase: the enquiry, the bids and the revisions."""

import json
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from valvekit import InputError
from valvekit.cli import options as o
from valvekit.cli.lists import ListReading, corrections, warn_of, warn_of_list
from valvekit.cli.output import NO_FIT, print_json, say, show_table
from valvekit.files.cells import LARGEST_FILE
from valvekit.files.text import file_error, read_bytes
from valvekit.report.writing import check_output, output_format, write_file

if TYPE_CHECKING:
    from valvekit.bids import Tabulation

ListFile = Annotated[Path, typer.Argument(metavar="LIST", help="A project, or a valve list.")]
_MOST_REASONS = 12


def rfq(
    options: o.ToRate,
    reading: ListReading,
    valve_list: ListFile,
    output: Annotated[Path, typer.Option("-o", "--output", metavar="OUT", help="The workbook.")],
) -> None:
    """Write an enquiry that names no maker."""
    from valvekit.report.enquiry import enquiry

    output_format(output, (".xlsx",))
    check_output(output, [("the list", valve_list), *reading.inputs(), *options.inputs()])
    valves = reading.load(valve_list, options.pressures)
    warn_of_list(valves)
    content, failures = enquiry(valves, **options.keywords())
    warn_of([f"error: {failure.tag}: {failure.error}" for failure in failures], "red")
    write_file(output, content)
    held = f" On hold: {len(failures):,}." if failures else ""
    say(f"Wrote {output}. Tags to quote: {len(valves.entries) - len(failures):,}.{held}")
    if failures:
        raise typer.Exit(NO_FIT)


def bids(
    options: o.ToSize,
    reading: ListReading,
    valve_list: ListFile,
    quotes: Annotated[
        list[Path], typer.Argument(metavar="QUOTE...", help="Filled-in enquiries, or tables.")
    ],
    output: Annotated[
        Path | None,
        typer.Option(
            "-o", "--output", metavar="OUT", help="The tabulation: .xlsx, .html or .json."
        ),
    ] = None,
    currency: Annotated[
        str | None, typer.Option(metavar="CODE", help="The currency of the totals.")
    ] = None,
    rate: Annotated[
        list[str] | None,
        typer.Option(metavar="CODE=RATE", help="What another currency is worth in it. Repeatable."),
    ] = None,
    quote_column: Annotated[
        list[str] | None,
        typer.Option(metavar='"HEADING=KEY"', help="Say what a quote's column is. Repeatable."),
    ] = None,
    as_json: o.Json = False,
) -> None:
    """Judge quotes side by side."""
    from valvekit import bids

    writers: dict[str, Callable[[Tabulation], str | bytes]] = {
        ".xlsx": bids.tabulation_xlsx,
        ".html": bids.tabulation_page,
        ".json": lambda t: json.dumps(t.to_dict(), indent=1, allow_nan=False) + "\n",
    }
    if output:
        output_format(output, list(writers))
        named = [("the list", valve_list), *(("a quote", quote) for quote in quotes)]
        check_output(output, [*named, *reading.inputs(), *options.inputs()])
    if project := next((quote for quote in quotes if quote.suffix.lower() == ".toml"), None):
        raise file_error(project, "a project is no quote. Give it first, and the quotes after it.")
    valves = reading.load(valve_list, options.pressures)
    warn_of_list(valves)
    tabulation = bids.tabulate(
        valves,
        [(str(path), read_bytes(path, LARGEST_FILE)) for path in dict.fromkeys(quotes)],
        currency=currency,
        rates=dict(map(_rate, rate or ())),
        columns=corrections(quote_column or ()),
        decimal=reading.decimal,
        **options.keywords(),
    )
    warn_of([f"note: {note}" for note in tabulation.notes], "")
    faults = [f"{tag.tag}: {tag.error}" for tag in tabulation.tags if tag.error]
    faults += map(str, tabulation.unjudged)
    warn_of([f"error: {fault}" for fault in faults], "red")
    if output:
        write_file(output, writers[output.suffix.lower()](tabulation))
    if as_json:
        print_json(tabulation.to_dict())
    else:
        _show(tabulation)
        say(f"Wrote {output}." if output else "Give -o for the whole tabulation.")
    if faults or not all(tag.best for tag in tabulation.tags):
        raise typer.Exit(NO_FIT)


def _rate(option: str) -> tuple[str, float]:
    name, _, number = option.partition("=")
    try:
        return name, float(number.replace(",", ".") if number.startswith("0") else number)
    except ValueError:
        raise InputError(f'--rate "{option}": write it like USD=0.92.') from None


def _show(tabulation: "Tabulation") -> None:
    from valvekit.bids import views

    for table in (views.price_table(tabulation), views.bidder_table(tabulation)):
        rows = (
            [views.money(v) if isinstance(v, float) or v is None else str(v) for v, _ in row]
            for row in table.rows[:100]
        )
        show_table(table.headings, rows)
        say(f"... and {len(table.rows) - 100:,} more.\n" if table.rows[100:] else "")
    reasons = list(views.reasons(tabulation))
    for line in reasons[:_MOST_REASONS]:
        say(line)
    if reasons:
        more = len(reasons) - _MOST_REASONS
        say(f"... and {more:,} more.\n" if more > 0 else "")
    for label, text in views.conclusions(tabulation):
        say(f"{label}: {text}")


def diff(
    options: o.ToSize,
    reading: ListReading,
    old: Annotated[Path, typer.Argument(metavar="OLD", help="A project, or a valve list.")],
    new: Annotated[Path, typer.Argument(metavar="NEW", help="Its revision.")],
    as_json: o.Json = False,
) -> None:
    """Say what a revision changed, and which selected valves no longer fit."""
    from valvekit.report.revision import compare

    before, after = (reading.load(path, options.pressures) for path in (old, new))
    warn_of_list(after)
    revision = compare(before, after, **options.keywords())
    if as_json:
        print_json(revision.to_dict())
    else:
        for indent, line, style in revision.lines():
            say(line, style, indent=indent)
    if revision.no_longer_fit or revision.unreadable:
        raise typer.Exit(NO_FIT)
