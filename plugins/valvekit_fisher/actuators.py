"""Fisher's actuator catalogs."""

from collections.abc import Iterable

from valvekit import hookimpl, load_catalogs
from valvekit_fisher.folders import CATALOGS


@hookimpl
def valvekit_actuators() -> Iterable[object]:
    """Supply the 657, 667, 1061 and 2052."""
    return load_catalogs(CATALOGS / "actuators")
