"""Rules on what a valve is made for: its series' fluids, its style and its trim's services."""

from collections.abc import Iterable, Iterator, Mapping
from typing import get_args

import numpy as np

from valvekit.model.hardware.catalog import CatalogService
from valvekit.model.hardware.evidence import is_special, is_trusted
from valvekit.model.hardware.valve import Valve
from valvekit.model.results.findings import Flag, Rule
from valvekit.model.results.sources import SOURCEBOOK
from valvekit.model.units.arrays import Bools
from valvekit.model.units.fields import Style
from valvekit.registry.models import Model, Service, TrimDesign
from valvekit.registry.table import ValveTable
from valvekit.selection.duty.specification import Specification
from valvekit.selection.sizing.sized import SizedValves

_STYLES = get_args(Style)

WRONG_SERVICE = Rule(
    "trim-service",
    "This trim design is not made for {detail} service.",
    "Use a design that is, or a standard trim.",
    f"{SOURCEBOOK}, ch. 5 and 6",
)
NOT_MADE_FOR = Rule(
    "catalog-service",
    "The series is made only for other fluids than this.",
    "Use a process valve, or name the fluid.",
    "the catalog",
)
STYLE = Rule(
    "style", "The case requires another body style.", "Allow more under [require].", "the case"
)


def trim_services(valve: Valve, designs: Mapping[str, TrimDesign]) -> frozenset[Service]:
    """Return the services that both a trim's geometry and its named design suit."""
    named = designs[valve.design].services if valve.design in designs else Model.services
    if not is_special(valve) or is_trusted(valve):
        return frozenset(named)
    # Vapor that stays chokes and erodes small passages and stages, whatever they are called.
    return frozenset(named) & {"liquid", "gas"}


def _trim_service(sized: SizedValves) -> Iterator[Flag]:
    table, fluid = sized.table, sized.duties.fluid
    for service, suited in suited_services(table).items():
        if (needed := (fluid.service[service] & fluid.flowing).any(axis=0)).any():
            where = needed.take(sized.case) & ~suited.take(sized.valve)
            yield WRONG_SERVICE.flag("reject", where, detail=service)


def suited_services(table: ValveTable) -> dict[Service, Bools]:
    """Return, for each service, the valves whose trim suits it."""

    def compute() -> dict[Service, Bools]:
        own = [trim_services(valve, table.designs) for valve in table.valves]
        return {name: np.array([name in suited for suited in own]) for name in Model.services}

    return table.cached("services", compute)


def _fluid_kinds(spec: Specification) -> list[bool]:
    makeup = spec.makeup
    liquid, gas = not makeup.gas, not makeup.liquid
    return [
        liquid and makeup.is_only("fresh water", "coolant"),
        makeup.steam,
        gas and makeup.is_only("air"),
        liquid,
        gas or makeup.steam,
    ]


def _made_for(valve: Valve) -> int:
    """Return a bit for each kind of fluid that a valve is made for; all, if it names none."""
    return _bits(s in valve.services for s in get_args(CatalogService)) if valve.services else -1


def _styles(spec: Specification) -> int:
    return _bits(style in (spec.duty.case.require.style or _STYLES) for style in _STYLES)


def _bits(truths: Iterable[bool]) -> int:
    return sum(bool(true) << place for place, true in enumerate(truths))


def _wanted(sized: SizedValves) -> Iterator[Flag]:
    kinds = sized.of_duty(lambda spec: _bits([*_fluid_kinds(spec), True]))
    yield NOT_MADE_FOR.flag("reject", kinds & sized.of_valve(_made_for) == 0)
    style = sized.of_valve(lambda valve: 1 << _STYLES.index(valve.style))
    yield STYLE.flag("reject", sized.of_duty(_styles) & style == 0)


def service_flags(sized: SizedValves) -> Iterator[Flag]:
    """Reject valves that are not made for the duty, or not wanted."""
    yield from _wanted(sized)
    yield from _trim_service(sized)
