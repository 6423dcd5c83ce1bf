"""Only evidence earns: what a valve is credited with, whatever its catalog says or leaves out.

``data/evidence.toml`` gives each catalog key its treatment, and holds the floors and the bounds.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any, Generic, NamedTuple, TypeVar

import numpy as np

from valvekit.model.hardware.floors import evidence_rules
from valvekit.model.hardware.typical import as_written
from valvekit.model.hardware.valve import Points, Valve, ValveSeat
from valvekit.model.units.quantities import LEAKAGE_CLASSES
from valvekit.model.units.tables import INCH, LBF

T = TypeVar("T")
#: Cv of a last stage for each m² of its passages, as in `valvekit.equations.staging`.
_CV_PER_AREA = 4.89e4
_READ = "published", "derived"
WORDS = {
    "fl": "FL", "xt": "xT", "fd": "Fd", "xfz": "xFz", "kc": "Kc", "hole_diameter": "hole size",
    "last_stage_share": "last stage's share of the drop", "last_stage_area": "last stage's area",
}  # fmt: skip


class Claim(NamedTuple):
    """A figure outside what its kind of trim has been seen to do."""

    key: str
    claimed: float
    bound: float


class ProvenSeat(NamedTuple, Generic[T]):
    """What a seat is known to do. The tightness is an index into the leakage classes."""

    tightness: T
    min_temperature: T
    max_temperature: T
    max_dp: T
    #: Whether a seat of its kind, metal or soft, is known to be on offer.
    offered: T


@dataclass(frozen=True)
class Credit:
    """What a valve is known to do. A limit that need not be asked about is infinite."""

    #: With its FL and xT within their bounds.
    sized: Valve
    #: As the neutral models see it.
    judged: Valve
    claims: tuple[Claim, ...]
    max_dp: float
    min_temperature: float
    max_temperature: float
    rangeability: float
    max_torque: float
    seats: tuple[ProvenSeat[float], ...]
    #: Whether its last stage is judged on other figures than its catalog's.
    discounted: bool


def is_trusted(valve: Valve) -> bool:
    """Whether a valve is no maker's claim: a generic one, or the engineer's own description."""
    return valve.generic or valve.inline


def is_proven(valve: Valve, key: str) -> bool:
    """Whether a catalog key counts as stated."""
    return is_trusted(valve) or (valve.basis.get(key) == "published" and key not in valve.filled)


def is_drilled(valve: Valve) -> bool:
    """Whether the flow leaves a trim through many small passages."""
    return valve.passage == "drilled" or valve.hole_diameter is not None


def is_special(valve: Valve) -> bool:
    """Whether a trim is staged or drilled, whatever it is called."""
    return valve.stages > 1 or is_drilled(valve)


def _bounded_curves(valve: Valve) -> Iterator[tuple[Claim, Points]]:
    kind = ("rotary" if valve.rotary else "sliding") + "-drilled" * is_special(valve)
    travel, cv = valve.curves["cv"]
    for key, pairs in evidence_rules().bound.factor[kind].items():
        if key not in valve.curves or key in valve.filled:
            continue
        # The bounds change one way with Cv/d², so most curves clear the tightest at a glance.
        sign, values = -1 if key == "fd" else 1, valve.curves[key].value
        if max(sign * value for value in values) <= sign * pairs[-1][1]:
            continue
        bound = np.interp(np.array(cv) / (valve.bore / INCH) ** 2, *np.transpose(pairs))
        if key == "xfz":
            bound = 1 - (1 - bound) ** _geometry(valve)["stages"]
        stated = np.interp(travel, *valve.curves[key])
        if (excess := sign * (stated - bound)).max() > 1e-9:
            within = Points(travel, tuple(np.where(excess > 0, bound, stated).tolist()))
            yield Claim(key, float(stated[excess.argmax()]), float(bound[excess.argmax()])), within


def _geometry(valve: Valve) -> dict[str, Any]:
    """Return the passage, stages and hole that count."""
    rules = evidence_rules()
    by_hole = is_proven(valve, "hole_diameter")
    # That a trim is drilled may be read from its maker's description of it.
    if not (by_hole or (valve.passage == "drilled" and valve.basis.get("passage") in _READ)):
        known = valve.passage != "drilled" and is_proven(valve, "passage")
        # A cage is the louder of the two plain trims.
        passage = valve.passage if known else "open" if valve.rotary else "cage"
        stages = valve.stages if is_proven(valve, "stages") else 1
        return {
            "passage": passage,
            "stages": min(stages, 2) if valve.rotary else stages,
            "hole_diameter": None,
        }
    neutral = (rules.floor.rotary_hole if valve.rotary else rules.floor.hole).si
    # A guessed hole sets Fd, which has no safer side.
    hole = max(valve.hole_diameter or neutral, rules.bound.least_hole.si) if by_hole else neutral
    # A rotary attenuator's plates turn out of the flow, so it counts as two stages.
    stages = 2 if valve.rotary else valve.stages if is_proven(valve, "stages") else 1
    return {"stages": stages, "hole_diameter": hole}


def _split(valve: Valve, stages: int) -> tuple[dict[str, Any], Claim | None]:
    """Return the last stage's share and area that count."""
    share, area = valve.last_stage_share, valve.last_stage_area
    key = "last_stage_area" if share is None else "last_stage_share"
    if area and not share:
        share = min(valve.rated_cv / (_CV_PER_AREA * area), 1.0) ** 2
    least = evidence_rules().bound.last_stage_share / stages**2
    if share and share < least and stages > 1:
        claim = Claim("last_stage_share", share, least)
        return {"last_stage_share": least, "last_stage_area": None}, claim
    if area and not is_proven(valve, "last_stage_area"):
        return {"last_stage_share": share, "last_stage_area": None}, None
    return ({} if is_proven(valve, key) else {"last_stage_share": share}), None


def _judged(valve: Valve, bounded: dict[str, Points]) -> tuple[Valve, list[Claim]]:
    figures, curves = _geometry(valve), {**valve.curves, **bounded}
    split, claim = _split(valve, figures["stages"])
    claims = [claim] if claim and not _is_guessed(valve, claim.key) else []
    if valve.hole_diameter and is_proven(valve, "hole_diameter"):
        claims += (
            [Claim("hole_diameter", valve.hole_diameter, hole)]
            if (hole := figures["hole_diameter"]) > valve.hole_diameter
            else []
        )
    stated = (key for key in evidence_rules().treatment["estimate"] if key in valve.basis)
    guessed = {key for key in stated if key not in valve.filled and not is_proven(valve, key)}
    if valve.last_stage_share is None and "last_stage_area" in guessed:
        guessed.add("last_stage_share")
    drilled = figures["hole_diameter"] is not None
    usual = as_written(valve.style, "drilled" if drilled else _plain_passage(valve))
    if not is_proven(valve, "kc"):
        travel, kc = curves["kc"]
        curves["kc"] = Points(travel, tuple(min(v, usual["kc"]) for v in kc))
    if not is_proven(valve, "fd"):
        # A wider jet is louder in one pipe and quieter in another, so no guess is the safer one.
        # A drilled trim's Fd, like any xFz, is estimated at each opening, by the neutral design.
        curves["fd"] = Points((1.0,), (usual["fd"],))
    if not is_proven(valve, "port"):
        figures["port"] = min(valve.port, valve.bore)
    if valve.outlet_size_in and not is_proven(valve, "outlet_size"):
        figures["outlet_size_in"] = min(valve.outlet_size_in, valve.size_in)
    return replace(valve, curves=curves, guessed=frozenset(guessed), **figures, **split), claims


def _is_guessed(valve: Valve, key: str) -> bool:
    return key in valve.basis and not is_proven(valve, key)


def _plain_passage(valve: Valve) -> Any:
    return "cage" if valve.passage == "cage" and is_proven(valve, "passage") else "open"


def _proven_seat(valve: Valve, seat: ValveSeat) -> ProvenSeat[float]:
    floor, tightness = evidence_rules().floor, LEAKAGE_CLASSES.index(seat.leakage_class)
    if is_trusted(valve):
        return ProvenSeat(tightness, 0.0, math.inf, math.inf, True)

    def limit(key: str, of_soft: float, of_metal: float) -> float:
        if seat.figure_basis.get(key) == "published":
            return float(getattr(seat, key))
        # A metal seat lasts as the valve does, and a valve with one seat is rated with that seat.
        with_valve = seat.kind == "metal" or (len(valve.seats) == 1 and is_proven(valve, key))
        return of_metal if with_valve else of_soft

    printed = seat.basis == "published"
    return ProvenSeat(
        tightness if printed else min(tightness, LEAKAGE_CLASSES.index(floor.leakage_class)),
        limit("min_temperature", floor.min_temperature.si, 0.0),
        limit("max_temperature", floor.soft_seat_temperature.si, math.inf),
        limit("max_dp", floor.soft_seat_dp.si, math.inf),
        printed or seat.kind == floor.style[valve.style].seat,
    )


def credit_of(valve: Valve) -> Credit:
    """Return what a valve is credited with, worked out once."""
    if "_credit" not in vars(valve):
        set_credit(valve, _credit(valve))
    credit: Credit = vars(valve)["_credit"]
    return credit


def set_credit(valve: Valve, credit: Credit) -> None:
    """Remember a valve's credit, beside its fields so that a changed copy does not inherit it."""
    vars(valve)["_credit"] = credit


def _credit(valve: Valve) -> Credit:
    floor = evidence_rules().floor
    style = floor.style[valve.style]
    sized = judged = valve
    claims: list[Claim] = []
    if not is_trusted(valve):
        found = list(_bounded_curves(valve))
        bounded = {claim.key: curve for claim, curve in found}
        judged, claims = _judged(valve, bounded)
        claims[:0] = (claim for claim, _ in found if is_proven(valve, claim.key))
        if for_sizing := {key: curve for key, curve in bounded.items() if key in ("fl", "xt")}:
            sized = replace(valve, curves={**valve.curves, **for_sizing})

    def limit(key: str, usual: float, unlimited: float = math.inf) -> float:
        return unlimited if is_proven(valve, key) else usual

    span = floor.drilled_rangeability if is_special(valve) else style.rangeability
    torque = max(style.torque * valve.size_in**2 * LBF * INCH, floor.least_torque.si)
    return Credit(
        sized=sized,
        judged=judged,
        claims=tuple(claims),
        max_dp=limit("max_dp", style.max_dp.si),
        min_temperature=limit("min_temperature", floor.min_temperature.si, 0.0),
        max_temperature=limit("max_temperature", floor.max_temperature.si),
        rangeability=limit("min_cv", span),
        max_torque=limit("max_torque", torque) if valve.rotary else math.inf,
        seats=tuple(_proven_seat(valve, seat) for seat in valve.seats),
        discounted=bool(
            claims
            or judged.guessed
            or judged.stages != valve.stages
            or is_drilled(judged) != is_drilled(valve)
        ),
    )


def helpful_claims(valve: Valve) -> list[str]:
    """Return the published estimates that a score may rest on."""
    return [key for key in evidence_rules().treatment["estimate"] if is_helpful(valve, key)]


def is_helpful(valve: Valve, key: str) -> bool:
    """Whether an estimate is a maker's published claim."""
    return key in valve.basis and not is_trusted(valve) and is_proven(valve, key)


def without(valve: Valve, key: str) -> Valve:
    """Return a valve with one figure taken for a guess."""
    return replace(valve, basis={**valve.basis, key: "typical"})


def omissions(valve: Valve) -> Iterator[tuple[str, str]]:
    """Yield each key that is left out or not published, with the duties that will ask about it."""
    credit, floor = credit_of(valve), evidence_rules().floor
    asked = {
        "max_dp": f"drops over {floor.style[valve.style].max_dp}",
        "min_temperature": f"fluids under {floor.min_temperature}",
        "max_temperature": f"fluids over {floor.max_temperature}",
        "min_cv": f"turndown over {credit.rangeability:g}:1; rangeability does as well",
        "max_torque"
        if valve.rotary
        else "max_thrust": "loads over those of the weakest usual shaft or stem",
        "pressure_classes": f"bodies above class {floor.highest_class}",
        "body_materials": "any body but carbon steel or iron",
        "hardened": "flashing, cavitation, slurry and high temperatures",
        "alloy6": "feedwater",
        "xfz": "liquids near cavitation, which get the neutral estimate",
        "fd": "noise near its limit, which gets the neutral estimate",
    }
    if not valve.rotary:
        asked["passage"] = "dirty fluids and slurries"
    yield from ((key, when) for key, when in asked.items() if not is_proven(valve, key))
    for key in ("fl", "xt"):
        if valve.basis[key] == "typical" and not is_trusted(valve):
            yield key, "flows that are near choking"
    if not is_trusted(valve) and any(seat.basis != "published" for seat in valve.seats):
        yield "seats", f"leakage classes above {floor.leakage_class}, and a seat of a given kind"
