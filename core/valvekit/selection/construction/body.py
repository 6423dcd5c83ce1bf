"""Choosing the cheapest body that holds a duty and suits its fluid."""

from functools import partial
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from valvekit.model.hardware.ratings import FLANGES, Flange
from valvekit.model.units.arrays import Array, Bools, Floats, Ints
from valvekit.registry.registry import Registry
from valvekit.selection.construction.offers import AS_REQUIRED, Offers, known_materials, offers_of
from valvekit.selection.duty.specification import Specification
from valvekit.selection.duty.suitability import Grade, Guidance
from valvekit.selection.sizing.duties import DutyGroup
from valvekit.selection.sizing.sized import ByKind

#: Where no temperature is known, the body is rated cold.
_COLD = 293.15
#: What counts against a body, by its grade, before its cost does.
_BY_GRADE = np.array([0.0, 1.0, 6.0, 100.0])
_UNPROVEN, _UNRATED, _OTHER_FLANGE, _STAND_IN, _TOO_WEAK = 2.0, 4.0, 2.5, 0.1, 1000.0


class Bodies(NamedTuple):
    """The body of every valve for every duty of a group."""

    #: An index into `Offers.castings`: the best that holds, or else the one nearest to holding.
    casting: ByKind
    #: Whether the valve can be had in the material that the case asks for.
    offered: ByKind
    holds: ByKind
    #: The gauge pressure that it holds at the design temperature; NaN outside its temperatures.
    rating: ByKind
    #: False where that is only a bound.
    rated: ByKind
    grade: ByKind
    #: The outlet velocity up to which the fluid allows it.
    max_velocity: ByKind
    #: Whether the catalog bears out the material and the class, and whether to ask all the same.
    material_proven: ByKind
    class_proven: ByKind
    worth_asking: ByKind
    #: Whether its flanges are of another standard than the line's.
    other_flange: ByKind
    #: Its class and material's factor in the cost index.
    cost: ByKind
    #: Its class over the lowest at which any suitable body holds the duty; at least 1.
    overrating: ByKind


def _grades(offers: Offers, guidance: Guidance) -> Floats:
    """Return each casting's grade, and its highest velocity."""
    found = [guidance.on(material) for _, material in offers.materials]
    limits = [(advice and advice.max_velocity) or np.inf for _, advice in found]
    return np.array([[grade for grade, _ in found], limits]).take(offers.material, axis=1)


def _required(offers: Offers, registry: Registry, stated: str | None) -> Floats:
    """Return 0 for the castings that a case asks for, 1 for their equivalents, else infinity."""
    if stated is None:
        unknown = np.array([name == AS_REQUIRED for name, _ in offers.materials])
        return np.where(unknown.take(offers.material), np.inf, 0.0)
    named = known_materials(registry).bodies_named(stated)
    names = {body.name.casefold() for body in named} or {stated.casefold(), AS_REQUIRED}
    exact = [name.casefold() in names for name, _ in offers.materials]
    alike = [bool(m and any(map(m.stands_in_for, named))) for _, m in offers.materials]
    return np.where(exact, 0.0, np.where(alike, 1.0, np.inf)).take(offers.material)


def _strong_enough(offers: Offers, flange: Flange, ratings: Floats) -> Bools:
    """Return the castings that are at least as strong as a flange, at each of some temperatures."""
    same_standard = offers.pn == isinstance(flange, str)
    numbers = np.array([int(f[3:]) if isinstance(f, str) else f for f in FLANGES])
    by_number = numbers[offers.flange] >= numbers[FLANGES.index(flange)]
    # Across standards the numbers say nothing, so compare with that flange in the same material.
    steel = offers.place["WCB", flange, False]
    like = np.array(
        [offers.place.get((name, flange, False), steel) for name, _ in offers.materials]
    )
    like = np.where(offers.ratings.rated[like], like, steel)[offers.material]
    return np.where(same_standard, by_number, (ratings >= ratings[:, like] - 1.0).all(axis=0))


def _line_standard(spec: Specification) -> str:
    """Return "PN" or "ASME" where the case shows which flanges the line has."""
    case = spec.duty.case
    if required := case.require.pressure_class:
        return "PN" if isinstance(required, str) else "ASME"
    size = case.pipe and (case.pipe.size or case.pipe.inlet_size)
    in_inches = size and not any(mark in str(size).upper() for mark in ("DN", "MM"))
    return "ASME" if in_inches or case.points[0].p1.us else ""


class _Wants:
    """What each duty makes of each casting, shaped (duties, castings)."""

    def __init__(self, duties: DutyGroup, offers: Offers, registry: Registry) -> None:
        cached, specs = duties.table.cached, duties.specs
        hottest = np.nan_to_num(duties.column(lambda s: s.design.temperature_k), nan=_COLD)
        coldest = np.nan_to_num(duties.column(lambda s: s.design.lowest_temperature_k), nan=_COLD)
        self.rating = offers.ratings.at(hottest, coldest)
        graded = [cached(s.guidance, partial(_grades, offers, s.guidance)) for s in specs]
        grade, self.max_velocity = np.stack(graded, axis=1)
        self.grade = grade.astype(np.intp)
        stated = [spec.duty.case.require.body_material or None for spec in specs]
        self.required = np.array([name is not None for name in stated])[:, None]
        rows = (
            cached(("required", name), partial(_required, offers, registry, name))
            for name in stated
        )
        self.match = np.array(list(rows))
        cold = offers.ratings.at(np.array([_COLD]), np.array([_COLD]))
        for index, spec in enumerate(specs):
            if flange := spec.duty.case.require.pressure_class:
                strong = _strong_enough(offers, flange, np.vstack([cold, self.rating[index]]))
                self.rating[index, ~strong] = -np.inf
        self.holds = self.rating >= duties.column(lambda s: s.design.pressure_gauge_pa)[:, None]
        standard = duties.column(_line_standard)[:, None]
        self.other_flange = np.where(offers.pn, standard == "ASME", standard == "PN")


def _costs(duties: DutyGroup, offers: Offers) -> Floats:
    cost = duties.policy.cost
    kinds = (material.kind if material else "other" for _, material in offers.materials)
    of_material = np.array([cost.material.get(kind, cost.material["other"]) for kind in kinds])
    of_flange = np.array([cost.pressure_class[flange] for flange in FLANGES])
    return np.asarray(of_material[offers.material] * of_flange[offers.flange])


def _least_of_each(
    against: Floats, of_casting: Ints, doubt: Floats, of_offer: Ints
) -> tuple[Ints, Floats]:
    """Return, by duty and offer, the pair with the least against it, and how much that is."""
    ends = np.searchsorted(of_offer, np.arange(of_offer[-1] + 2)).tolist()
    best = np.empty((len(against), len(ends) - 1), dtype=np.intp)
    for offer, (start, end) in enumerate(pairwise(ends)):
        order = against.take(of_casting[start:end], axis=1)
        order += doubt[..., start:end]
        best[:, offer] = order.argmin(axis=1)
    best += ends[:-1]
    duty = np.arange(len(against))[:, None]
    doubt = np.broadcast_to(doubt, (len(against), len(of_offer)))
    return best, against[duty, of_casting[best]] + doubt[duty, best]


def _choose(wants: _Wants, offers: Offers, grade: Ints, cost: Floats) -> Bodies:
    allowed = np.isfinite(wants.match)
    against = np.where(wants.required, 0.0, _BY_GRADE[grade]) + _STAND_IN * wants.match
    against += _OTHER_FLANGE * wants.other_flange + _UNRATED * ~offers.ratings.rated + 1e-4 * cost
    # Of bodies that do not hold, the strongest comes first.
    against = np.where(wants.holds, against, 2 * _TOO_WEAK - np.maximum(wants.rating, -1e9) / 1e7)
    against[~allowed] = np.inf
    acceptable = wants.holds & allowed & (grade < Grade.NOT_RATED)
    # Only the fluid, never the pressure alone, justifies asking for what is not listed.
    listed = offers.listed.T.astype(np.float32)
    barred = (wants.holds & (grade >= Grade.NOT_RATED)).astype(np.float32) @ listed > 0
    lacking = barred & (acceptable.astype(np.float32) @ listed == 0) & offers.proposed.any(axis=1)
    # Few castings are in any one offer, so the pairs are laid end to end, offer by offer.
    beyond = wants.required.any() or lacking.any()
    pairs = of_offer, of_casting = offers.with_special_orders if beyond else offers.as_listed
    available = offers.listed[pairs]
    if beyond:
        available = available | (lacking[:, of_offer] & offers.proposed[pairs])
        available |= wants.required & offers.castable[pairs]
    doubt = _UNPROVEN * (2.0 - offers.proven[pairs] - offers.class_proven[pairs])
    doubt = np.where(available, doubt, np.inf)
    offer, duty = np.arange(len(offers.listed)), np.arange(len(against))[:, None]
    best, least = _least_of_each(against, of_casting, doubt, of_offer)
    casting = of_casting[best]

    def chosen(by_duty: Array) -> Array:
        return np.asarray(by_duty[duty, casting])

    offered, rating = np.isfinite(least), chosen(wants.rating)
    holds = offered & chosen(wants.holds)
    enough = wants.holds & allowed & offers.ratings.rated & (grade < Grade.OUT)
    # Few lines are of class 400, so a class 600 body is no more than they need.
    usual_class = ~offers.pn & (offers.as_class != 400)
    needed = np.where(enough & usual_class, offers.as_class, np.inf).min(axis=1)[:, None]
    printed = offers.printed[:, 0] & offers.listed[offer, casting] & (chosen(wants.match) == 0)
    usual = offers.usual[casting] & (chosen(wants.match) == 0)
    by_offer = {
        "casting": casting,
        "offered": offered,
        "holds": holds,
        "rating": np.where(offered & np.isfinite(rating), rating, np.nan),
        "rated": offers.ratings.rated[casting],
        "grade": chosen(grade),
        "max_velocity": chosen(wants.max_velocity),
        "material_proven": offers.proven[offer, casting],
        "class_proven": offers.class_proven[offer, casting],
        "worth_asking": ~(printed | usual | offers.inline[:, 0]),
        "other_flange": chosen(wants.other_flange),
        "cost": cost[casting],
        "overrating": np.where(holds, np.maximum(offers.as_class[casting] / needed, 1.0), 1.0),
    }
    return Bodies(**{name: ByKind(values, offers.of_valve) for name, values in by_offer.items()})


def _outlet_velocity(duties: DutyGroup) -> Floats:
    fluid = duties.fluid
    volume = np.fmax.reduce(fluid.mass_flow / np.fmin(fluid.outlet_density, fluid.density))
    return np.asarray(volume[:, None] / (np.pi / 4 * duties.table.bore**2))


def bodies_of(duties: DutyGroup, registry: Registry) -> Bodies:
    """Choose each valve's material and its class or PN rating."""
    offers = offers_of(duties.table, registry)
    wants, cost = _Wants(duties, offers, registry), _costs(duties, offers)
    bodies = _choose(wants, offers, wants.grade, cost)
    if not (limited := np.isfinite(wants.max_velocity)).any():
        return bodies
    others = _choose(wants, offers, np.where(limited, Grade.OUT, wants.grade), cost)
    # The velocity depends on the bore, so here each valve is a kind of its own.
    kind, each = offers.of_valve, np.arange(len(duties.table))
    too_fast = _outlet_velocity(duties) > bodies.max_velocity.values[:, kind]
    return Bodies._make(
        ByKind(np.where(too_fast, other.values[:, kind], own.values[:, kind]), each)
        for other, own in zip(others, bodies, strict=True)
    )
