"""The load factors that Neles recommends for actuators on its valves."""

from collections.abc import Iterable

from valvekit import hookimpl
from valvekit.plugin import LoadLimits


class NelesLoadFactors(LoadLimits):
    """Spare torque in the throttling range makes for smooth control."""

    name = "neles-load-factors"
    vendor = "Neles"
    source = "Neles's recommendation, as the Final Control Elements workshop notes give it"
    verification = "restates published limits; not the maker's own program"
    seating = 0.9
    throttling = 0.6


@hookimpl
def valvekit_actuators() -> Iterable[LoadLimits]:
    """Supply the limits. No Neles actuator data is bundled."""
    return [NelesLoadFactors()]
