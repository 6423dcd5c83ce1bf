"""Where a trim must be hard, and which valves are known to have one that is."""

from functools import cache, lru_cache, partial
from typing import NamedTuple

import numpy as np

from valvekit.model.hardware.evidence import is_proven
from valvekit.model.hardware.materials import BodyMaterial, TrimMaterial, built_in
from valvekit.model.hardware.valve import Valve
from valvekit.model.units.arrays import Bools, Floats, Ints
from valvekit.registry.registry import Registry
from valvekit.registry.table import ValveTable
from valvekit.selection.construction.offers import known_materials
from valvekit.selection.duty.specification import Specification
from valvekit.selection.duty.suitability import Grade, Guidance
from valvekit.selection.sizing.duties import DutyGroup
from valvekit.selection.sizing.sized import ByKind, SizedValves, at_any_point

HARD_FOR = "flashing", "cavitation", "slurry", "its temperature"


class Trims(NamedTuple):
    """The trim of every valve for every duty of a group."""

    #: Whether the catalog shows a hard trim that stands the temperatures and the fluid.
    hard: ByKind


def listed_trims(valve: Valve, registry: Registry) -> list[tuple[str, TrimMaterial | None]]:
    """Return a valve's trim materials as its catalog writes them, each with what is known of it."""
    known = known_materials(registry, registry.supplier(valve))
    return [(name, known.trim_named(name)) for name in valve.trim_materials]


@cache
def _chrome_moly() -> BodyMaterial:
    return built_in().bodies_named("C12")[0]


@lru_cache(maxsize=256)
def _eats_chrome_steel(guidance: Guidance) -> bool:
    return guidance.on(_chrome_moly())[0] >= Grade.NOT_RATED


def _service(spec: Specification) -> tuple[float, float, bool]:
    """Return the coldest and the hottest that a trim gets, and whether chrome steel is out."""
    design = spec.design
    hostile = "sour" in spec.makeup.conditions or _eats_chrome_steel(spec.guidance)
    return design.lowest_temperature_k or np.inf, design.temperature_k or 0.0, hostile


def _limits(trim: TrimMaterial) -> tuple[float, float, bool]:
    return trim.lowest.si - 1e-6 if trim.lowest else 0.0, trim.highest.si + 1e-6, trim.chrome_steel


def stands(trim: TrimMaterial, spec: Specification) -> bool:
    """Whether a trim material stands a duty's temperatures and, as far as is known, its fluid."""
    (coldest, hottest, hostile), (lowest, highest, chrome_steel) = _service(spec), _limits(trim)
    return lowest <= coldest and hottest <= highest and not (hostile and chrome_steel)


def _hard_trims(registry: Registry, valve: Valve) -> frozenset[tuple[float, float, bool]]:
    if is_proven(valve, "trim_materials"):
        listed = listed_trims(valve, registry)
        if hard := frozenset(_limits(trim) for _, trim in listed if trim and trim.hard):
            return hard
    # "Hardened", of no stated material, shows no more than the usual hardened steel does.
    hardened = valve.hardened and is_proven(valve, "hardened")
    faced = valve.alloy6 and is_proven(valve, "alloy6")
    usual = built_in().trim_named("alloy 6" if faced else "410") if hardened else None
    return frozenset([_limits(usual)] if usual else [])


def _hard_table(table: ValveTable, registry: Registry) -> tuple[Floats, Bools, Ints]:
    """Return the hard trims' limits, which of them each distinct set has, and each valve's set."""
    sets, of_valve = table.distinct(partial(_hard_trims, registry))
    every = sorted(frozenset().union(*sets))
    has = np.array([[trim in own for own in sets] for trim in every], dtype=bool)
    return np.reshape(every, (-1, 3)).T, has.reshape(-1, len(sets)), of_valve


def trims_of(duties: DutyGroup, registry: Registry) -> Trims:
    """Find the valves that have a hard trim."""
    table = duties.table
    limits, has, of_valve = table.cached("hard", partial(_hard_table, table, registry))
    (lowest, highest, chrome_steel), service = limits, duties.column(_service)
    coldest, hottest, hostile = service.T[:, :, None]
    standing = (lowest <= coldest) & (hottest <= highest) & (hostile * chrome_steel == 0)
    return Trims(ByKind(standing @ has, of_valve))


def hard_trim_needs(sized: SizedValves) -> dict[str, Bools]:
    """Return, by the reason, the rows that need a hard trim."""
    limits, needs = sized.limits, {}
    if sized.duties.has_liquid:
        needs["flashing"] = at_any_point(sized.passing & sized.flashing)
        drop = sized.last_stage.p1 - sized.p2
        severe = sized.liquid_service & ((sized.stage_xf >= sized.kc) | sized.choked)
        needs["cavitation"] = at_any_point(severe & (drop > limits.hard_trim_dp.si))
    needs["slurry"] = sized.has("slurry")
    needs["its temperature"] = sized.hottest > limits.hard_trim_temperature.si
    return needs
