"""How each valve would be built for each duty of a group."""

from typing import NamedTuple

from valvekit.registry.registry import Registry
from valvekit.selection.construction.body import Bodies, bodies_of
from valvekit.selection.construction.bonnet import Bonnets, bonnets_of
from valvekit.selection.construction.seat import Seats, seats_of
from valvekit.selection.construction.trim import Trims, trims_of
from valvekit.selection.sizing.duties import DutyGroup


class Build(NamedTuple):
    """`SizedValves.pick` reads any of these for its rows."""

    body: Bodies
    seat: Seats
    trim: Trims
    bonnet: Bonnets


def build_of(duties: DutyGroup, registry: Registry) -> Build:
    """Choose each valve's body, seat, trim, bonnet and packing."""
    return Build(
        bodies_of(duties, registry),
        seats_of(duties),
        trims_of(duties, registry),
        bonnets_of(duties),
    )
