"""Bundled plugin."""

from collections.abc import Iterable

from valvekit import hookimpl, load_catalogs
from valvekit_fisher.actuators import valvekit_actuators as valvekit_actuators
from valvekit_fisher.folders import CATALOGS


@hookimpl
def valvekit_valves() -> Iterable[object]:
    return load_catalogs(CATALOGS / "valves")
