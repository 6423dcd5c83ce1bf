"""Choosing each valve's seat: tight enough, metal where the service needs it, and borne out."""

from typing import NamedTuple

import numpy as np

from valvekit.model.hardware.evidence import Credit, ProvenSeat
from valvekit.model.units.arrays import Array, Floats, Ints
from valvekit.model.units.quantities import LEAKAGE_CLASSES
from valvekit.registry.table import ValveTable
from valvekit.selection.duty.specification import Specification
from valvekit.selection.sizing.duties import DutyGroup
from valvekit.selection.sizing.sized import ByKind

_USUAL = LEAKAGE_CLASSES.index("IV")


class Seats(NamedTuple):
    """The seat of every valve for every duty of a group."""

    #: An index into the valve's seats: the best, or else the one nearest to suiting.
    option: ByKind
    tight_enough: ByKind
    holds: ByKind
    #: Whether it is of the kind that the case, or else the service, requires.
    right_kind: ByKind
    #: Whether it is soft, as the case asks, in a service that wears a soft seat out.
    at_risk: ByKind
    proven: ByKind
    #: Its leakage class, as an index.
    tightness: ByKind
    #: Whether it is soft, in a dirty fluid, with no need to be.
    scored: ByKind


def _seat_figures(credit: Credit) -> tuple[tuple[float, ...], ...]:
    kc = min(credit.judged.curves["kc"].value)
    return tuple(
        (
            LEAKAGE_CLASSES.index(seat.leakage_class),
            seat.min_temperature or 0.0,
            seat.max_temperature or np.inf,
            seat.max_dp or np.inf,
            seat.kind == "metal",
            1 - (1 - kc) ** credit.judged.stages,
            *proven,
        )
        for seat, proven in zip(credit.judged.seats, credit.seats, strict=True)
    )


def _seat_table(table: ValveTable) -> tuple[Floats, Ints]:
    """Return the distinct sets of seats, shaped (figures, seats, sets) and padded with NaN."""
    sets, of_valve = table.credits.distinct(_seat_figures)
    figures = np.full((len(sets[0][0]), max(map(len, sets)), len(sets)), np.nan)
    for index, seats in enumerate(sets):
        figures[:, : len(seats), index] = np.transpose(seats)
    return figures, of_valve


def _asked(spec: Specification) -> tuple[float, ...]:
    require, design = spec.duty.case.require, spec.design
    return (
        LEAKAGE_CLASSES.index(require.leakage_class) if require.leakage_class else -1,
        design.lowest_temperature_k or np.nan,
        design.temperature_k or np.nan,
        design.shutoff_dp_pa,
        require.seat == "metal",
        require.seat == "soft",
        bool(spec.metal_seat_for),
        "dirty" in spec.makeup.conditions,
    )


def seats_of(duties: DutyGroup) -> Seats:
    """Choose among each valve's seats; of equals, the first in its catalog."""
    figures, of_valve = duties.table.cached("seats", lambda: _seat_table(duties.table))
    tight, lowest, highest, most_dp, is_metal, kc = figures[:6]
    proven, metal = ProvenSeat[Floats](*figures[6:]), is_metal == 1
    asked = duties.column(_asked).T[:, :, None, None]
    leakage, coldest, hottest, shutoff = asked[:4]
    metal_asked, soft_asked, wearing, dirty = asked[4:] > 0
    fluid = duties.fluid
    hard = fluid.flowing & (fluid.dp > duties.policy.limits.soft_seat_cavitating_dp.si)
    xf = np.where(hard & fluid.service["liquid"], fluid.xf, 0.0).max(axis=0)
    wearing = wearing | (xf[:, None, None] >= kc)
    soft_allowed = ~metal_asked & (soft_asked | ~wearing | (leakage == len(LEAKAGE_CLASSES) - 1))

    tight_enough = tight >= leakage
    holds = ~((hottest > highest) | (coldest < lowest) | (shutoff > most_dp))
    right_kind = np.where(metal, ~soft_asked, soft_allowed)
    # Class VI takes a soft seat, unless the maker has printed a metal one that meets it.
    doubted = (leakage == len(LEAKAGE_CLASSES) - 1) & (proven.tightness < leakage)
    at_risk = (~metal | doubted) & wearing & soft_allowed
    doubt = (proven.tightness < leakage) | (shutoff > proven.max_dp + 1.0)
    doubt |= (hottest > proven.max_temperature) | (coldest < proven.min_temperature)
    doubt |= (proven.offered == 0) & np.where(metal, ~soft_allowed, soft_asked)
    # With no class stated, IV is usual: less leaks, and V in metal takes far more thrust.
    unusual = (leakage < 0) * (np.maximum(_USUAL - tight, 0) + 0.5 * (metal & (tight > _USUAL)))
    against = 1000.0 * ~tight_enough + 200.0 * ~right_kind + 100.0 * ~holds
    # A metal seat that is only supposed to be on offer spares nothing.
    scored = dirty & ~(metal & (proven.offered == 1))
    scored = scored & ~soft_asked & (leakage < len(LEAKAGE_CLASSES) - 1)
    against += 20.0 * doubt + 10.0 * at_risk + 0.8 * scored
    against += np.nan_to_num(unusual, nan=np.inf)
    option = against.argmin(axis=1)
    duty, kind = np.indices(option.shape, sparse=True)

    def chosen(values: Array) -> Array:
        return np.asarray(np.broadcast_to(values, against.shape)[duty, option, kind])

    judged = map(chosen, (tight_enough, holds, right_kind, at_risk, ~doubt))
    seats = option, *judged, chosen(tight).astype(np.intp), chosen(scored)
    return Seats._make(ByKind(values, of_valve) for values in seats)
