"""Trying a fluid provider on the fluids that it names."""

import math
from collections.abc import Callable, Iterable
from itertools import chain, product

from valvekit.model.duties.case import Case
from valvekit.registry.fluids import FluidError, FluidProvider, FluidState, Medium
from valvekit.selection.duty.providers import ProvidedFluid, ProviderFailedError
from valvekit.testing.report import Log, explain

#: Pressures in Pa and temperatures in K.
_STATES = list(product((1.5e5, 1e6, 1e7), (120.0, 250.0, 295.0, 330.0, 400.0, 600.0)))
_MOST_FLUIDS = 12
#: Below these a figure can only be in another unit, such as g/cm³ or kg/mol.
_LEAST = {"liquid_density": (25.0, "kg/m³"), "molar_mass": (1.0, "kg/kmol")}
_UNKNOWN = "no such fluid 0x1f"
_AIR = {"nitrogen": 0.79, "oxygen": 0.21}


def _asked(question: Callable[..., FluidState | None], *given: object) -> FluidState | None:
    try:
        return question(*given)
    except FluidError:
        return None


def _answers(source: ProvidedFluid, pressure: float, temperature: float) -> list[FluidState]:
    inlet = _asked(source.state, pressure, temperature)
    outlet = inlet and _asked(source.expand, inlet, 0.8 * pressure)
    boiling = _asked(source.saturated, pressure, 0.5)
    for state, wanted in ((inlet, pressure), (outlet, 0.8 * pressure), (boiling, pressure)):
        if state and not math.isclose(state.pressure, wanted, rel_tol=1e-4):
            raise ValueError(f"it returned a state at {state.pressure:g} Pa for {wanted:g} Pa")
    return [state for state in (inlet, outlet, boiling) if state]


def _alike(first: list[FluidState], second: list[FluidState]) -> bool:
    return len(first) == len(second) and all(
        a == b
        or (isinstance(a, float) and isinstance(b, float) and math.isclose(a, b, rel_tol=1e-6))
        for one, other in zip(first, second, strict=True)
        for a, b in zip(one, other, strict=True)
    )


def _media(
    provider: FluidProvider, cases: Iterable[Case], log: Log, refusals: list[str]
) -> list[Medium]:
    listed = list(provider.names())
    listed = listed[:: max(math.ceil(len(listed) / _MOST_FLUIDS), 1)]
    found: list[Medium | None] = []
    for name in dict.fromkeys([*listed, "water", *filter(None, (c.fluid.name for c in cases))]):
        try:
            found.append(provider.find(name))
        except FluidError as error:
            if name in listed:
                refusals.append(f'It refuses "{name}": {error}')
            continue
        if found[-1] is None and name in listed:
            log.breach("answer", provider.name, f'it lists "{name}", but does not find it')
    if provider.find(_UNKNOWN) is not None:
        message = "it claims a fluid that does not exist. Return None for a name that is not yours"
        log.breach("scope", provider.name, message)
    for composition in (_AIR, *filter(None, (case.fluid.composition for case in cases))):
        fractions = {name: part / sum(composition.values()) for name, part in composition.items()}
        given = dict(fractions)
        try:
            found.append(provider.mix(given))
        except FluidError:
            continue
        if given != fractions:
            log.breach("inputs", provider.name, "it changed the composition. Work on a copy")
    return [medium for medium in found if medium is not None]


def _check_units(name: str, label: str, states: Iterable[FluidState], log: Log) -> None:
    for state, (key, (least, unit)) in product(states, _LEAST.items()):
        if (value := getattr(state, key)) and value < least:
            log.breach("answer", name, f"its {label} has a {key} of {value:.4g}. Give it in {unit}")


def try_provider(provider: FluidProvider, cases: list[Case], log: Log) -> None:
    """Ask for states of some of its fluids, in two orders. It may refuse with a `FluidError`."""
    name, count = provider.name, 0
    refusals: list[str] = []
    try:
        media = _media(provider, cases, log, refusals)
        for medium in media:
            source = ProvidedFluid(provider, medium)
            first = [_answers(source, *state) for state in _STATES]
            again = [_answers(source, *state) for state in reversed(_STATES)]
            count += sum(map(len, first))
            _check_units(name, medium.label, chain(*first), log)
            if not all(map(_alike, first, reversed(again))):
                log.breach("determinism", name, f"its {medium.label} differs from call to call")
    except (Exception, SystemExit) as error:
        cause = error.cause if isinstance(error, ProviderFailedError) else error
        log.breach("answer", name, f"{explain(cause)}. Outside its range, raise FluidError")
        return
    log.tried[name] = f"{count} states of {len(media)} fluid{'s' * (len(media) != 1)}"
    if not count:
        cure = refusals[0] if refusals else "List its fluids in names(), or name one in a --case"
        log.breach("untried", name, f"it gave no state. {cure}")
