"""Options that several commands share, and what they build."""

from collections.abc import Iterable
from pathlib import Path
from typing import Annotated, Any, Literal

import typer

from valvekit import Registry, load_catalogs, load_policy
from valvekit.model.policy import merged

CaseFile = Annotated[Path, typer.Argument(metavar="CASE", help="A case file, in TOML.")]
Catalogs = Annotated[
    list[Path] | None,
    typer.Option("--catalog", metavar="PATH", help="A further catalog file or folder. Repeatable."),
]
Only = Annotated[
    list[str] | None,
    typer.Option(
        "--only", metavar="PREFIX", help="Only ids that start with these parts. Repeatable."
    ),
]
Units = Annotated[
    Literal["si", "us"] | None,
    typer.Option("--units", case_sensitive=False, help="By default, as the case was written."),
]
Json = Annotated[bool, typer.Option("--json", help="Print one JSON document and nothing else.")]
PolicyFile = Annotated[
    Path | None,
    typer.Option("--policy", metavar="FILE", help="Changes to the limits, weights and models."),
]
Prices = Annotated[
    Path | None,
    typer.Option("--prices", metavar="FILE", help="A table of valve ids and prices, for the cost."),
]
Models = Annotated[
    list[str] | None,
    typer.Option("--model", metavar="NAME", help="Let this model or check decide. Repeatable."),
]
PublishedOnly = Annotated[
    bool, typer.Option("--published-only", help="Leave out derived and typical Cv curves.")
]
Strict = Annotated[bool, typer.Option("--strict", help="Stop if a plugin fails.")]
Disable = Annotated[
    list[str] | None,
    typer.Option("--disable", metavar="PLUGIN", help="Leave out a plugin. Repeatable."),
]
Pressures = Annotated[
    Literal["gauge", "absolute"] | None,
    typer.Option("--pressures", case_sensitive=False, help="How to read a bare psi, bar or kPa."),
]
ValveId = Annotated[
    str | None,
    typer.Option("--valve", metavar="ID", help="A catalog valve; by default, the case's own."),
]


def registry_from(
    catalogs: Iterable[Path] | None, disable: Iterable[str] | None = None, strict: bool = False
) -> Registry:
    """Load the installed plugins and the catalogs named."""
    own = [catalog for path in catalogs or () for catalog in load_catalogs(path)]
    return Registry.default(catalogs=own, disable=disable or (), strict=strict)


def policy_from(policy: Path | None, prices: Path | None = None) -> dict[str, Any]:
    """Return the changes to the policy that these files make."""
    changes = load_policy(policy) if policy else {}
    if prices:
        from valvekit.files.prices import load_prices

        changes = merged(changes, {"prices": load_prices(prices)})
    return changes
