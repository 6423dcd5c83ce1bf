"""The bodies that a table's valves come in, gathered into a few distinct offers."""

from functools import partial
from typing import NamedTuple

import numpy as np

from valvekit.model.hardware.evidence import is_proven
from valvekit.model.hardware.floors import evidence_rules
from valvekit.model.hardware.materials import BodyMaterial, Materials, built_in, fold
from valvekit.model.hardware.ratings import FLANGES, BodyRatings, Flange, as_class
from valvekit.model.hardware.valve import Valve
from valvekit.model.units.arrays import Bools, Ints
from valvekit.registry.materials import MaterialTable
from valvekit.registry.registry import LOCAL, Registry
from valvekit.registry.table import ValveTable

#: Stands for a material that a case requires and no table knows.
AS_REQUIRED = ""


class Casting(NamedTuple):
    """One material in one class or PN rating."""

    name: str
    #: ``None`` if no table knows it.
    material: BodyMaterial | None
    flange: Flange
    #: Over 12 in, where that lowers its rating.
    large: bool = False


class _Offer(NamedTuple):
    #: Each material as the catalog writes it, with its flanges.
    listed: tuple[tuple[str, tuple[Flange, ...]], ...]
    #: The plugin whose materials it may name.
    supplier: str
    large: bool
    materials_proven: bool
    classes_proven: bool
    #: Whether it is made for process service, and so may be had in other alloys.
    general: bool
    inline: bool


def known_materials(registry: Registry, supplier: str = LOCAL) -> Materials:
    """Return the materials that one plugin's catalogs may name; for the user, all of them."""

    def gather() -> Materials:
        tables = registry.models(MaterialTable).values()
        if not (own := [t for t in tables if supplier in (LOCAL, registry.owner(t))]):
            return built_in()
        bodies = (*built_in().bodies, *(body for table in own for body in table.bodies))
        return Materials(bodies, (*built_in().trims, *(t for table in own for t in table.trims)))

    return registry.table.cached(("materials", supplier), gather)


def _offer(registry: Registry, valve: Valve) -> _Offer:
    flanges, own = valve.flanges, valve.classes_by_material
    return _Offer(
        tuple([(material, own.get(material, flanges)) for material in valve.body_materials]),
        registry.supplier(valve),
        valve.size_in > 12,
        is_proven(valve, "body_materials"),
        is_proven(valve, "pressure_classes"),
        not {"water", "steam", "air"}.issuperset(valve.services or ("gas",)),
        valve.inline,
    )


class Offers:
    """Every casting, and which of them each offer has. Masks are shaped (offers, castings)."""

    def __init__(self, table: ValveTable, registry: Registry) -> None:
        offers, self.of_valve = table.distinct(partial(_offer, registry))
        known = known_materials(registry).bodies
        listed = [self._listed(o, known_materials(registry, o.supplier)) for o in offers]
        usual = [Casting(body.name, body, flange) for body in known for flange in FLANGES]
        usual += [Casting(AS_REQUIRED, None, flange) for flange in FLANGES]
        by_key = {_key(c): c for c in (*usual, *(c for own in listed for c in own))}
        self.castings = castings = list(by_key.values())
        self.ratings = BodyRatings([casting[1:] for casting in castings])
        self.materials = list({c.name: c.material for c in castings}.items())
        numbers = {name: number for number, (name, _) in enumerate(self.materials)}
        self.material = np.array([numbers[casting.name] for casting in castings])
        self.flange = np.array([FLANGES.index(casting.flange) for casting in castings])
        self.as_class = np.array([as_class(flange) for flange in FLANGES])[self.flange]
        self.pn = np.array([isinstance(flange, str) for flange in FLANGES])[self.flange]
        self.place = {key: index for index, key in enumerate(by_key)}
        self.listed = np.zeros((len(offers), len(castings)), dtype=bool)
        flanges = np.zeros((len(offers), len(FLANGES)), dtype=bool)
        steel = self.are("steel", "stainless-steel", "duplex", "nickel-alloy")
        for index, own in enumerate(listed):
            self.listed[index, [self.place[_key(casting)] for casting in own]] = True
            flanges[index, self.flange[self.listed[index] & steel]] = offers[index].general
        self.inline = np.array([offer.inline for offer in offers])[:, None]
        #: A maker of steel valves can cast other metals from the same patterns, but not line them.
        self.castable = flanges[:, self.flange] & ~self.listed & (self.inline | ~self.are("lined"))
        # Grey iron is cast for no higher a flange than a table rates.
        self.castable &= self.ratings.rated | ~self.are("grey-iron")
        #: The offer and the casting of every pair that there is.
        self.as_listed = _pairs(self.listed)
        self.with_special_orders = _pairs(self.listed | self.castable)
        self.printed = np.array([offer.materials_proven for offer in offers])[:, None]
        proposed = np.array([bool(m and m.special_order) for _, m in self.materials])[self.material]
        #: What to ask for where no listed material suits, if the list is not the maker's own.
        self.proposed = self.castable & proposed & (~self.printed | self.inline)
        floor = evidence_rules().floor
        self.proven = self.listed & (self.printed | self.are(*floor.materials)) | self.inline
        classes_printed = np.array([offer.classes_proven for offer in offers])[:, None]
        self.class_proven = classes_printed | (self.as_class <= floor.highest_class)
        self.usual = self.are("carbon-steel", "iron")

    def are(self, *labels: str) -> Bools:
        """Return the castings that are of any of these kinds or groups."""
        wanted = frozenset(map(fold, labels))
        return np.array([bool(m and m.labels & wanted) for _, m in self.materials]).take(
            self.material
        )

    @staticmethod
    def _listed(offer: _Offer, known: Materials) -> list[Casting]:
        castings = []
        for written, flanges in offer.listed:
            # A kind, such as "stainless steel", promises no more than its commonest grade.
            material = next(iter(known.bodies_named(written)), None)
            name = material.name if material else written
            large = offer.large and bool(material and material.table == "A126")
            castings += [Casting(name, material, flange, large) for flange in flanges]
        return castings


def _pairs(possible: Bools) -> tuple[Ints, ...]:
    """Return where a mask is true. An offer of nothing still has one place, the first."""
    return np.nonzero(np.column_stack([possible[:, 0] | ~possible.any(axis=1), possible[:, 1:]]))


def _key(casting: Casting) -> tuple[str, Flange, bool]:
    return casting.name, casting.flange, casting.large


def offers_of(table: ValveTable, registry: Registry) -> Offers:
    """Return a table's offers, worked out once."""
    return table.cached("offers", lambda: Offers(table, registry))
