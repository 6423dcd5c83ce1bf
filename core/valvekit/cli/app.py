"""The commands, gathered into one application."""

from copy import copy
from typing import Annotated

import typer

from valvekit.cli import (
    batch,
    catalog_review,
    catalog_tools,
    fluid,
    listing,
    plugin_tools,
    purchase,
    report,
    sizing,
)
from valvekit.cli.output import handled
from valvekit.selection.results.selection import version


def _group(help_text: str) -> typer.Typer:
    return typer.Typer(
        help=help_text,
        no_args_is_help=True,
        add_completion=False,
        rich_markup_mode=None,
        pretty_exceptions_enable=False,
    )


app = _group("Size a control valve duty against every catalog, and say which valve is best.")
catalog = _group("List, check, import and review catalogs.")
plugin = _group("List, create and check plugins.")


def _print_version(asked: bool) -> None:
    if asked:
        typer.echo(f"valvekit {version()}")
        raise typer.Exit


@app.callback()
def _options(
    _: Annotated[
        bool, typer.Option("--version", callback=_print_version, help="Print the version.")
    ] = False,
) -> None:
    pass


app.command("select")(handled(sizing.select))
app.command("size")(handled(sizing.size))
app.command("rate")(handled(sizing.rate))
app.command("report")(handled(report.report))
app.command("serve")(handled(report.serve))
app.command("batch")(handled(batch.batch))
app.command("rfq")(handled(purchase.rfq))
app.command("bids")(handled(purchase.bids))
app.command("diff")(handled(purchase.diff))
app.command("fluid")(handled(fluid.fluid))
app.command("policy")(handled(listing.policy))
app.command("schema")(handled(listing.schema))
catalog.command("list")(handled(listing.catalog_list))
catalog.command("show")(handled(listing.catalog_show))
catalog.command("check")(handled(catalog_tools.check))
catalog.command("review")(handled(catalog_review.review))
catalog.command("import")(handled(catalog_tools.import_table))
plugin.command("list")(handled(listing.plugin_list))
plugin.command("new")(handled(plugin_tools.plugin_new))
plugin.command("check")(handled(plugin_tools.plugin_check))
app.add_typer(catalog, name="catalog")
app.add_typer(plugin, name="plugin")


def app_for(words: list[str]) -> typer.Typer:
    """Return the application with only the command that is named, as building each takes time."""
    if not (named := [command for command in app.registered_commands if command.name in words]):
        return app
    alone = copy(app)
    alone.registered_commands, alone.registered_groups = named, []
    return alone
