"""One valve: a size of a trim, with what it inherits and what is typical filled in."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cache, lru_cache
from operator import itemgetter
from typing import Any, NamedTuple

from valvekit.model.duties.case import InlineValve
from valvekit.model.hardware.catalog import (
    FACTORS,
    Bonnet,
    Catalog,
    CatalogService,
    Curve,
    Figure,
    Passage,
    Seat,
    Sourced,
    TravelUnit,
    Trim,
    TrimSize,
    size_suffixes,
    slug,
)
from valvekit.model.hardware.typical import ideal_travels, relative_cv, typical
from valvekit.model.units.fields import Basis, SeatKind, Style
from valvekit.model.units.tables import KV_PER_CV

_FIGURES = (
    "last_stage_share", "last_stage_area", "hole_diameter", "min_cv", "max_dp", "min_temperature",
    "max_temperature", "stroke", "stem", "unbalance_area", "extra_thrust", "max_thrust",
    "torque_a", "torque_b", "max_torque", "dead_band", "resolution", "dead_time", "t86",
    "rangeability",
)  # fmt: skip
_SEAT_FIGURES = (
    "min_temperature", "max_temperature", "max_dp", "load", "load_slope", "torque_a", "torque_b",
)  # fmt: skip
_LISTS = "trim_materials", "bonnets", "services", "end_connections"
#: Keys that are no figures, but whose basis matters too.
_CLAIMS = (
    "characteristic", "pressure_classes", "body_materials", "passage", "stages", "balanced",
    "hardened", "alloy6", "dirty_service", "outlet_size", *_LISTS,
)  # fmt: skip
_POLYMER = re.compile(
    r"(?i)tfe|teflon|pfa|peek|epdm|nbr|fkm|viton|buna|nylon|uhmw|rubber|polymer|elastomer|resilient"
    r"|composition|\bliner|lined|\bpom\b|delrin|weich"
)
_METAL = re.compile(r"(?i)metal|stellit|alloy|hard|lapped|steel|carbide|ceramic|\b[34]\d\d")


class Points(NamedTuple):
    """A curve: relative travels from 0 to 1, and the value at each."""

    travel: tuple[float, ...]
    value: tuple[float, ...]


@dataclass(frozen=True)
class ValveSeat:
    """A seat on offer, with the catalog's figures in SI."""

    name: str
    leakage_class: str
    basis: Basis
    min_temperature: float | None
    max_temperature: float | None
    max_dp: float | None
    load: float | None
    load_slope: float | None
    torque_a: float | None
    torque_b: float | None
    #: The basis of each figure above that is given.
    figure_basis: Mapping[str, Basis]
    kind: SeatKind = "metal"


@dataclass(frozen=True, eq=False)
class Valve:
    """A valve as the engine and plugins see it, in SI. What no one gave is ``None``.

    The attributes are the catalog's keys; `basis` says what each of them rests on.
    """

    id: str
    vendor: str
    series: str
    trim: str
    trim_name: str
    style: Style
    design: str
    characteristic: str | None
    generic: bool
    source: str
    #: The id of its catalog.
    catalog: str
    size_in: float
    bore: float
    port: float
    travel_unit: TravelUnit
    #: Full travel in `travel_unit`.
    rated_travel: float
    dead_angle: float | None
    #: The curves ``cv``, ``fl``, ``xt``, ``fd``, ``kc`` and, if the catalog gives it, ``xfz``.
    curves: Mapping[str, Points] = field(repr=False)
    basis: Mapping[str, Basis] = field(repr=False)
    #: Figures that the catalog left out, and that are typical for the style.
    filled: frozenset[str] = field(repr=False)
    #: The ASME classes; `pn_ratings` has the others.
    pressure_classes: tuple[int, ...]
    body_materials: tuple[str, ...]
    passage: Passage
    flow_to: str | None
    balanced: bool | None
    hardened: bool
    alloy6: bool | None
    dirty_service: bool
    stages: int
    #: The drop over one stage above which cavitation erodes plain, and hard-faced, trim.
    critical_dp: float
    critical_dp_hardened: float
    seats: tuple[ValveSeat, ...] = field(repr=False)
    #: Pairs of the angle in degrees and the dynamic torque factor.
    torque_c: tuple[tuple[float, float], ...] = field(repr=False)
    #: The catalog's vendor section, by model name.
    parameters: Mapping[str, Mapping[str, Any]] = field(repr=False)
    #: Only where it differs from the inlet's.
    outlet_size_in: float | None = None
    last_stage_share: float | None = None
    last_stage_area: float | None = None
    hole_diameter: float | None = None
    min_cv: float | None = None
    max_dp: float | None = None
    min_temperature: float | None = None
    max_temperature: float | None = None
    stroke: float | None = None
    stem: float | None = None
    unbalance_area: float | None = None
    extra_thrust: float | None = None
    max_thrust: float | None = None
    torque_a: float | None = None
    torque_b: float | None = None
    max_torque: float | None = None
    dead_band: float | None = None
    resolution: float | None = None
    dead_time: float | None = None
    t86: float | None = None
    rangeability: float | None = None
    #: Such as "PN 40".
    pn_ratings: tuple[str, ...] = ()
    classes_by_material: Mapping[str, tuple[int | str, ...]] = field(default_factory=dict)
    trim_materials: tuple[str, ...] = ()
    bonnets: tuple[Bonnet, ...] = ()
    services: tuple[CatalogService, ...] = ()
    end_connections: tuple[str, ...] = ()
    order_code: str | None = None
    link: str | None = None
    #: The weakest first.
    max_dp_by_actuator: tuple[tuple[str, float], ...] = ()
    #: Whether a case describes it, and no catalog.
    inline: bool = False
    #: For the neutral models: estimates that count only where they are worse than their own.
    guessed: frozenset[str] = frozenset()

    @property
    def maker(self) -> str:
        """The vendor as it stands in the id."""
        return self.id.partition("/")[0]

    @property
    def rated_cv(self) -> float:
        """Cv at full travel."""
        return self.curves["cv"].value[-1]

    @property
    def flanges(self) -> tuple[int | str, ...]:
        """The ASME classes, then the PN ratings."""
        return (*self.pressure_classes, *self.pn_ratings)

    @property
    def rotary(self) -> bool:
        """Whether the valve turns, as against sliding."""
        return self.style not in ("globe", "angle")

    def angle(self, travel: float) -> float | None:
        """Return the degrees from closed at a relative travel, where the catalog tells."""
        if self.travel_unit == "degree":
            return travel * self.rated_travel
        if self.dead_angle is not None:
            return self.dead_angle + travel * (90 - self.dead_angle)
        return None


#: Keys as given, each with the basis that holds where it was written.
_Given = dict[str, tuple[Any, Basis]]


def _given(level: Sourced, inherited: Basis) -> _Given:
    values = ((key, getattr(level, key)) for key in level.model_fields_set)
    basis, own = level.basis or inherited, getattr(level, "basis_of", {})
    return {
        key: (value, getattr(value, "basis", None) or own.get(key, basis))
        for key, value in values
        if value is not None
    }


@cache
def _typical_figures(style: Style, passage: Passage, stages: int) -> _Given:
    given = _given(typical(style, passage, stages), "typical")
    return {key: item for key, item in given.items() if key != "characteristic"}


def _points(curve: Curve, travel: tuple[float, ...], scale: float = 1.0) -> Points:
    at = curve.travel or travel[-len(curve.value) :]
    return Points(tuple(t / travel[-1] for t in at), tuple(v * scale for v in curve.value))


def _curves(given: _Given) -> dict[str, Points]:
    travel = given["travel"][0]
    cv = _points(given["cv"][0], travel, 1 / KV_PER_CV if "kv" in given else 1.0)
    if cv.travel[0] > 0:
        cv = Points((0.0, *cv.travel), (0.0, *cv.value))
    return {"cv": cv} | {name: _points(given[name][0], travel) for name in FACTORS if name in given}


def _si(figure: Any) -> Any:
    return getattr(figure, "si", figure)


@lru_cache(maxsize=256)
def _seat(seat: Seat, basis: Basis) -> ValveSeat:
    given = {key: item for key, item in _given(seat, basis).items() if key in _SEAT_FIGURES}
    figures: dict[str, Any] = dict.fromkeys(_SEAT_FIGURES)
    figures |= {key: _si(getattr(item, "value", item)) for key, (item, _) in given.items()}
    bases = {key: own_basis for key, (_, own_basis) in given.items()}
    figures["kind"] = seat.kind or _seat_kind(seat)
    return ValveSeat(seat.name, seat.leakage_class, basis, figure_basis=bases, **figures)


def _seat_kind(seat: Seat) -> SeatKind:
    if _POLYMER.search(seat.name):
        return "soft"
    if _METAL.search(seat.name):
        return "metal"
    return "soft" if seat.leakage_class == "VI" or "soft" in seat.name.casefold() else "metal"


def _with_implied(stated: _Given, trim: Trim, size: TrimSize) -> _Given:
    """Add what follows from the keys that are given: a curve, a least Cv and a drop limit."""
    given = dict(stated)
    given.setdefault("travel", (ideal_travels(trim.travel_unit), "derived"))
    span = given["rangeability"][0].value if "rangeability" in given else None
    if key := next((key for key in ("kvs", "rated_cv") if key in given), None):
        travel, shape = given["travel"][0], slug(trim.characteristic or "")
        values = [size.rated[1] * relative_cv(shape, t / travel[-1], span) for t in travel]
        # With its characteristic named, a rated coefficient is the maker's word on the whole curve.
        guessed = given[key][1] == "published" != given["characteristic"][1]
        ideal = Curve.model_construct(value=tuple(values)), "derived" if guessed else given[key][1]
        given["kv" if key == "kvs" else "cv"] = ideal
    if span and "min_cv" not in given:
        curve, _ = given.get("kv") or given["cv"]
        least = curve.value[-1] / (KV_PER_CV if "kv" in given else 1.0) / span
        given["min_cv"] = Figure.model_construct(value=least), given["rangeability"][1]
    if "max_dp_by_actuator" in given:
        drops, basis = given["max_dp_by_actuator"]
        most = max(map(_si, drops.values()))
        if "max_dp" not in given or most < given["max_dp"][0].value.si:
            given["max_dp"] = Figure.model_construct(value=most), basis
    return given


def _valve(catalog: Catalog, trim: Trim, size: TrimSize, suffix: str, stated: _Given) -> Valve:
    def value(key: str, default: Any = None) -> Any:
        return stated[key][0] if key in stated else default

    passage = value("passage", "drilled" if "hole_diameter" in stated else "open")
    stages = value("stages", 1)
    usual = typical(catalog.style, passage, stages)
    given = _typical_figures(catalog.style, passage, stages) | stated
    if "kv" in given:
        given["cv"] = given["kv"]
    figures = {key: given[key][0].value for key in _FIGURES if key in given}
    seats, seat_basis = given["seats"]
    ratings, drops = set(value("pressure_classes")), value("max_dp_by_actuator", {})
    c = value("torque_c")
    bore = size.bore.si if size.bore else size.size.diameter
    traced = ("cv", *FACTORS, "port", "seats", "torque_c", *_FIGURES, *_CLAIMS)
    basis: dict[str, Basis] = {key: given[key][1] for key in traced if key in given}
    basis.setdefault("port", "typical")
    return Valve(
        id=f"{catalog.id}/{slug(trim.id)}/{suffix}",
        vendor=catalog.vendor,
        series=catalog.series,
        trim=trim.id,
        trim_name=trim.name or trim.id,
        style=catalog.style,
        design=trim.design,
        characteristic=trim.characteristic,
        generic=catalog.generic,
        source="; ".join(filter(None, (catalog.source, trim.source, size.source))),
        catalog=catalog.id,
        size_in=size.size.inches,
        bore=bore,
        outlet_size_in=size.outlet_size.inches if size.outlet_size else None,
        port=size.port.value.si if size.port else bore,
        travel_unit=trim.travel_unit,
        rated_travel=given["travel"][0][-1],
        dead_angle=size.dead_angle,
        curves=_curves(given),
        basis=basis,
        filled=frozenset(key for key in traced if key in given and key not in stated) - {"cv"},
        pressure_classes=tuple(sorted(r for r in ratings if isinstance(r, int))),
        pn_ratings=tuple(
            sorted((r for r in ratings if isinstance(r, str)), key=lambda r: int(r[3:]))
        ),
        classes_by_material={
            material: tuple(rating for rating in own if rating in ratings)
            for material, own in value("classes_by_material", {}).items()
        },
        order_code=value("order_code"),
        link=value("link"),
        max_dp_by_actuator=tuple(
            sorted(((n, dp.si) for n, dp in drops.items()), key=itemgetter(1))
        ),
        **{key: value(key, ()) for key in _LISTS},
        body_materials=value("body_materials"),
        passage=passage,
        flow_to=value("flow_to"),
        balanced=value("balanced"),
        hardened=value("hardened", False),
        alloy6=value("alloy6"),
        dirty_service=value("dirty_service", False),
        stages=stages,
        critical_dp=usual.critical_dp.si,
        critical_dp_hardened=(usual.critical_dp_hardened or usual.critical_dp).si,
        seats=tuple(_seat(seat, seat.basis or seat_basis) for seat in seats),
        torque_c=tuple(zip(c.angle, (v.si for v in c.value), strict=True)) if c else (),
        parameters={
            name: {
                key: item
                for level in (catalog, trim, size)
                for key, item in level.parameters.get(name, {}).items()
            }
            for name in {**catalog.parameters, **trim.parameters, **size.parameters}
        },
        **{key: _si(figure) for key, figure in figures.items()},
    )


def valves_of(catalog: Catalog) -> list[Valve]:
    """Return every valve of a catalog that has no `catalog_faults`."""
    valves = []
    of_catalog = _given(catalog, catalog.basis)
    for trim in catalog.trims:
        of_trim = of_catalog | _given(trim, catalog.basis)
        for size, suffix in zip(trim.sizes, size_suffixes(trim), strict=True):
            stated = of_trim | _given(size, trim.basis or catalog.basis)
            valves.append(_valve(catalog, trim, size, suffix, _with_implied(stated, trim, size)))
    return valves


def inline_valve(stated: InlineValve, **construction: Any) -> Valve:
    """Build the valve that a case describes under ``[valve]``, with any further catalog keys."""
    usual = typical(stated.style)
    characteristic = stated.characteristic or usual.characteristic
    rated_cv = stated.rated_cv or usual.cv_per_d2 * stated.size.inches**2
    travel = range(5, 101, 5)
    curve = [rated_cv * relative_cv(characteristic, t / 100) for t in travel]
    size = stated.model_dump(exclude={"style", "rated_cv", "characteristic"}, exclude_none=True)
    size["cv"] = {"value": curve, "basis": "derived" if stated.rated_cv else "typical"}
    trim = {"id": characteristic, "characteristic": characteristic, "travel": list(travel)}
    catalog = Catalog.model_validate(
        {
            "format": 1,
            "vendor": "Inline",
            "series": stated.style,
            "style": stated.style,
            "source": "stated in the case",
            "basis": "published",
            "pressure_classes": [150, 300, 600, 900, 1500, 2500, 4500],
            "body_materials": ["WCC", "WC9", "CF8M"],
            "trim": [trim | construction | {"size": [size]}],
        }
    )
    valve = valves_of(catalog)[0]
    unstated = {key for key in ("rated_cv", "characteristic") if getattr(stated, key) is None}
    return replace(valve, filled=valve.filled | unstated, inline=True)
