"""Bundled plugin."""

from collections.abc import Iterable

from valvekit import hookimpl, load_catalogs
from valvekit_neles.actuators import valvekit_actuators as valvekit_actuators
from valvekit_neles.folders import CATALOGS


@hookimpl
def valvekit_valves() -> Iterable[object]:
    return load_catalogs(CATALOGS / "valves")
