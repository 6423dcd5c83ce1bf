"""Choosing each valve's bonnet, and the packing for the temperature that it then sees."""

from typing import NamedTuple, get_args

import numpy as np

from valvekit.model.hardware.catalog import Bonnet
from valvekit.model.hardware.evidence import is_proven
from valvekit.model.hardware.floors import evidence_rules
from valvekit.model.hardware.packing import Packing, at_packing, packings
from valvekit.model.hardware.valve import Valve
from valvekit.selection.duty.specification import Specification
from valvekit.selection.sizing.duties import DutyGroup
from valvekit.selection.sizing.sized import ByKind

BONNETS: tuple[Bonnet, ...] = get_args(Bonnet)
_PROVEN, _UNPROVEN, _NOT_OFFERED = 0.0, 10.0, np.inf


class Bonnets(NamedTuple):
    """The bonnet of every valve for every duty of a group."""

    #: An index into `BONNETS`.
    option: ByKind
    #: Whether it suits the temperatures, and whether the catalog bears it out.
    suits: ByKind
    proven: ByKind
    #: The gauge pressure to which its packing is listed; NaN if none suits the temperatures.
    packing_pressure: ByKind


class _Service(NamedTuple):
    pressure: float
    hottest: float | None
    coldest: float | None
    sealed: bool
    toxic: bool
    hot: bool


def packing_for(spec: Specification, bonnet: Bonnet) -> Packing | None:
    """Return the first packing that holds the temperatures, and the pressure too if one does."""
    design, limits = spec.design, spec.policy.limits
    # Behind a bellows the packing is only a second line.
    conditions = () if bonnet == "bellows" else spec.makeup.conditions
    toxic = "toxic" in conditions
    sealed = toxic or "low-emission" in conditions
    hot = (design.temperature_k or 0.0) > limits.extension_above.si
    temperatures = design.temperature_k, design.lowest_temperature_k
    return _packing(_Service(design.pressure_gauge_pa, *temperatures, sealed, toxic, hot), bonnet)


def _packing(service: _Service, bonnet: Bonnet) -> Packing | None:
    seen = [at_packing(bonnet, t) for t in (service.coldest, service.hottest) if t]
    coldest, hottest = min(seen, default=np.inf), max(seen, default=0.0)
    suited = [
        packing
        for packing in packings(service.sealed)
        # Insulation that is carried up the bonnet would bring a hot fluid's heat to PTFE.
        if (packing.kind == "graphite" or not service.hot)
        # A toxic fluid's packing must stay tight with nobody there to tighten it.
        and (packing.kind != "ptfe" or not service.toxic)
        and packing.lowest <= coldest
        and hottest <= packing.highest
    ]
    holding = (packing for packing in suited if service.pressure <= packing.pressure)
    best = next(holding, suited[-1] if suited else None)
    return best._replace(name=f"low-emission {best.name}") if best and service.toxic else best


def _wanted(spec: Specification) -> tuple[Bonnet, ...]:
    """Return the bonnets that suit a duty's temperatures, the best first."""
    design, limits = spec.design, spec.policy.limits
    coldest = design.lowest_temperature_k or np.inf
    if coldest < limits.cryogenic_bonnet_below.si:
        return ("cryogenic",)
    order: tuple[Bonnet, ...] = "plain", "extension", "bellows", "cryogenic"
    if coldest < limits.cryogenic_temperature.si:
        order = "extension", "cryogenic", "bellows"
    elif (design.temperature_k or 0.0) > limits.extension_above.si:
        order = "extension", "plain", "bellows"
    return ("bellows", *order) if "toxic" in spec.makeup.conditions else order


def _by_bonnet(spec: Specification) -> list[tuple[float, float]]:
    """Return what counts against each bonnet, and its packing's pressure."""
    wanted, rows = _wanted(spec), list[tuple[float, float]]()
    for bonnet in BONNETS:
        packing = packing_for(spec, bonnet)
        against = wanted.index(bonnet) if bonnet in wanted else 1000
        against += 100 if not packing else 20 * (spec.design.pressure_gauge_pa > packing.pressure)
        rows.append((against, packing.pressure if packing else np.nan))
    return rows


def _on_offer(valve: Valve) -> tuple[float, ...]:
    floor, printed = evidence_rules().floor, bool(valve.bonnets) and is_proven(valve, "bonnets")
    if printed or valve.bonnets == ("bellows",):
        return tuple(_PROVEN if b in valve.bonnets else _NOT_OFFERED for b in BONNETS)
    # A printed limit in the cryogenic range can only be that of a cryogenic build.
    cold = valve.min_temperature and is_proven(valve, "min_temperature")
    known = (*floor.bonnets, "cryogenic") if cold else floor.bonnets
    return tuple(_PROVEN if bonnet in known else _UNPROVEN for bonnet in BONNETS)


def bonnets_of(duties: DutyGroup) -> Bonnets:
    """Choose the bonnets."""
    table = duties.table
    offers, of_valve = table.cached("bonnets", lambda: table.distinct(_on_offer))
    doubt, (against, pressure) = np.array(offers), duties.column(_by_bonnet).transpose(2, 0, 1)
    option = (against[:, None, :] + doubt).argmin(axis=2)
    chosen = (
        option,
        np.take_along_axis(against, option, axis=1) < 1000,
        doubt[np.arange(len(offers)), option] == _PROVEN,
        np.take_along_axis(pressure, option, axis=1),
    )
    return Bonnets._make(ByKind(values, of_valve) for values in chosen)
