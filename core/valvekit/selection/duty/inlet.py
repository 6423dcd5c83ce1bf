"""One substance at the inlet: its phase, and its properties from the case or a provider."""

from valvekit.model.duties.case import Phase
from valvekit.model.errors import InputError
from valvekit.model.units.tables import GAS_CONSTANT
from valvekit.registry.fluid_names import family_of, is_vague, read_fluid_name
from valvekit.registry.fluids import FluidError, FluidState
from valvekit.selection.duty import rules
from valvekit.selection.duty.bounds import bounded
from valvekit.selection.duty.natural_gas import from_gravity
from valvekit.selection.duty.notes import Notes
from valvekit.selection.duty.outlet import Stream
from valvekit.selection.duty.properties import LIGHTEST_LIQUID, assumes_ideal_gas, complete, missing
from valvekit.selection.duty.providers import ProvidedFluid, Providers
from valvekit.selection.duty.stated import Stated
from valvekit.selection.duty.substances import is_fuel_gas

#: How far, in K, a temperature given beside a quality may be from the boiling point.
_SATURATION_TOLERANCE = 2.0
#: The least mass fraction of gas at which a mixture is sized as dry, by the phase expected of it.
_NEARLY_DRY = {"gas": 0.95, None: 0.99}
#: Far above its critical temperature, as air is, a fluid is simply a gas.
_NEAR_CRITICAL = 1.45
_IN_WORDS = {
    "density": "density or specific_gravity",
    "critical_pressure": "critical_pressure (at so high a vapor pressure, choking depends on it; "
    "an estimate that is too high errs toward a larger valve)",
    "molar_mass": "molar_mass (or the density of the gas)",
}


def phase_of(gas_fraction: float) -> Phase:
    return "liquid" if gas_fraction == 0 else "gas" if gas_fraction == 1 else "two-phase"


def _bare_state(stated: Stated, p1: float) -> FluidState | None:
    """The state with nothing known but its phase, if the case tells that."""
    if stated.quality is not None:
        if stated.phase not in (None, "two-phase", phase_of(stated.quality)):
            message = f'this disagrees with phase = "{stated.phase}". Correct one, or leave one out'
            raise stated.error(message, "quality")
        return FluidState(p1, stated.temperature, stated.quality, vapor_pressure=p1)
    phase = stated.phase or stated.likely_phase()
    if phase == "two-phase" and not stated.substance.composition:
        message = "two-phase flow needs quality, or for a carried gas gas_fraction or gas_flow"
        raise stated.error(f"{message}. Add one of them", "quality")
    if phase in (None, "two-phase"):
        return None
    return FluidState(p1, stated.temperature, float(phase == "gas"))


def _listed(keys: list[str], state: FluidState | None, notes: Notes) -> str:
    words = dict(_IN_WORDS)
    if state and state.vapor_pressure_range:
        most = notes.show(state.vapor_pressure_range[1], "pressure", 3)
        words["vapor_pressure"] = f"vapor_pressure (it is at most {most}, which could matter here)"
    return " and ".join(words.get(key, key) for key in keys)


def _cannot_size(
    stated: Stated, bare: FluidState | None, needed: list[str], providers: Providers, notes: Notes
) -> InputError:
    wanted = _listed(needed, bare, notes) or (
        "phase, with density and vapor_pressure for a liquid or molar_mass and gamma for a gas"
    )
    name = stated.substance.name or ""
    if is_vague(name):
        if is_fuel_gas(stated.substance) and "molar_mass" in needed:
            wanted = "specific_gravity or molar_mass"
        elif is_fuel_gas(stated.substance) and "temperature" in needed:
            needed, wanted = ["temperature"], "the temperature"
        return stated.error(
            f'"{name}" differs from plant to plant. State {wanted}; or give its composition in '
            "place of the name",
            needed[0] if needed and stated.values else "name",
        )
    if stated.named and not (stated.values and needed == ["critical_pressure"]):
        unknown = providers.unknown(stated.substance, stated.path)
        key = "name" if stated.substance.name else "composition"
        return stated.error(f"{unknown} To size it without one, state {wanted}", key)
    if needed[:1] == ["temperature"]:
        return stated.error("the density of a gas needs its temperature. Add it", "temperature")
    if not needed and stated.values:
        message = 'the properties do not tell it. State phase = "liquid" or "gas"'
        return stated.error(f"{message}; or give the fluid's name", "phase")
    by_name = "" if stated.named else "; or give the fluid's name"
    return stated.error(
        f"this is missing. State {wanted}{by_name}", needed[0] if needed else "name"
    )


def _saturated(
    stated: Stated, source: ProvidedFluid, p1: float, quality: float, notes: Notes
) -> FluidState:
    try:
        state = source.saturated(p1, quality)
    except FluidError as error:
        raise stated.error(str(error), "p1" if stated.quality is None else "quality") from None
    given, boiling = stated.temperature, state.temperature
    if given and boiling and abs(given - boiling) > _SATURATION_TOLERANCE:
        message = (
            f"{source.label} is saturated at {notes.show(boiling, 'temperature')} at this "
            f'pressure, not at "{stated.point.temperature}". Leave out the temperature if it is '
            "saturated, and otherwise give the temperature alone"
        )
        raise stated.error(message, "temperature")
    return state


def _wrong_phase(
    stated: Stated, source: ProvidedFluid, state: FluidState, notes: Notes
) -> InputError:
    found, wanted = phase_of(state.gas_fraction), stated.phase or source.medium.phase
    what = stated.substance.name or "this mixture"
    message = (
        f'"{what}" is {"" if found == "two-phase" else "a "}{found} at {stated.point.p1} and '
        f"{stated.point.temperature}, not {'' if wanted == 'two-phase' else 'a '}{wanted}"
    )
    quality = float(wanted == "gas")
    try:
        boiling = notes.show(source.saturated(state.pressure, quality).temperature, "temperature")
        message += (
            f": it is saturated at {boiling}. For a saturated {'vapor' if quality else 'liquid'}, "
            f"write quality = {quality} in place of the temperature"
        )
    except FluidError:
        pass
    cure = f'or set phase = "{found}" if that is meant'
    return stated.error(f"{message}. Check the pressure and temperature, {cure}", "temperature")


def _judge_state(stated: Stated, state: FluidState, expected: bool, notes: Notes) -> None:
    p, t, pv = state.pressure, state.temperature or 0.0, state.vapor_pressure
    tc, pc = state.critical_temperature, state.critical_pressure
    if state.gas_fraction == 1:
        z = p * (state.molar_mass or 0) / ((state.gas_density or 1) * GAS_CONSTANT * (t or 1))
        if 0 < z < 0.5 and (not tc or t >= tc):
            notes.find(rules.DENSE_GAS, "caution", stated.name, z, 0.5)
        elif tc and pc and tc <= t < _NEAR_CRITICAL * tc and p >= pc:
            notes.find(rules.SUPERCRITICAL, "info", stated.name)
    elif state.gas_fraction > 0:
        if not expected:
            wet = 1 - state.gas_fraction
            notes.find(rules.WET_INLET, "caution", stated.name, wet, detail="two-phase flow")
        return
    elif tc and t > 0.95 * tc:
        notes.find(rules.DENSE_LIQUID, "caution", stated.name, t, tc)
    if pv and not expected and abs(p / pv - 1) < 0.03:
        phase = phase_of(state.gas_fraction)
        notes.find(rules.NEAR_SATURATION, "caution", stated.name, p, pv, phase)


def _provided(stated: Stated, source: ProvidedFluid, p1: float, notes: Notes) -> FluidState:
    quality = source.medium.quality if stated.quality is None else stated.quality
    if quality is not None:
        return _saturated(stated, source, p1, quality, notes)
    if source.medium.phase == "two-phase" and not stated.phase:
        raise stated.error("this is missing. Add the mass fraction that is vapor", "quality")
    if stated.temperature is None:
        message = "this is missing. Add it, or for a saturated fluid quality (0 liquid, 1 vapor)"
        raise stated.error(message, "temperature")
    try:
        state = source.state(p1, stated.temperature)
    except FluidError as error:
        raise stated.error(str(error), "temperature") from None
    # The phase that a name implies yields to that of the stated properties, as a solvent's may.
    expected = stated.phase or (
        source.medium.phase and (stated.likely_phase() or source.medium.phase)
    )
    if _NEARLY_DRY.get(expected, 1) <= state.gas_fraction < 1:
        wet = 1 - state.gas_fraction
        notes.find(rules.WET_INLET, "caution", stated.name, wet, detail="a dry gas")
        return state._replace(gas_fraction=1.0)
    if expected not in (None, phase_of(state.gas_fraction)):
        # A name such as "water" says nothing of a fluid that is past its critical point.
        tc, pc = state.critical_temperature, state.critical_pressure
        if stated.phase or not (tc and pc and stated.temperature >= tc and p1 >= pc):
            raise _wrong_phase(stated, source, state, notes)
    _judge_state(stated, state, expected is not None, notes)
    return state


def _check_light_liquid(stated: Stated, source: ProvidedFluid, state: FluidState) -> None:
    """Blame the provider for a density that no liquid has, unless the case states its own."""
    if state.gas_fraction < 1 and not stated.values.keys() & {"density", "specific_gravity"}:
        message = (
            f'the provider "{source.name}" gives {source.label} {state.liquid_density:.3g} kg/m³, '
            "and no liquid is so light. Have its unit mended, or state the density"
        )
        raise stated.error(message, "name" if stated.substance.name else "composition")


def _from_provider(stated: Stated, source: ProvidedFluid, p1: float, notes: Notes) -> Stream:
    found = _provided(stated, source, p1, notes)
    if found.liquid_density and found.liquid_density < LIGHTEST_LIQUID:
        _check_light_liquid(stated, source, found)
    state, needed = bounded(stated, found, notes)
    if needed:
        message = f"{source.name} does not have this for {source.label}"
        raise stated.error(f"{message}. State {_listed(needed, state, notes)}", needed[0])
    source.credit(notes)
    notes.origins[source.origin] = None
    if state.caveat:
        notes.find(rules.ESTIMATED_PROPERTIES, "caution", None, detail=state.caveat)
    if (
        stated.values
        or (state.gas_fraction < 1 and not state.critical_pressure)
        or not state.density
    ):
        state = complete(stated, state, notes)
    if stated.values:
        notes.origins["stated properties"] = None
    return Stream(stated, state, notes, source, found)


def _from_stated(stated: Stated, state: FluidState, notes: Notes) -> Stream:
    name, phase = stated.substance.name, phase_of(state.gas_fraction)
    if stated.named:
        what = f'the name "{name}"' if name else "the composition"
        notes.assume(f"For sizing, {what} is only a label: the stated properties are used.")
    if stated.phase is None and stated.quality is None:
        notes.assume(f"The fluid is a {phase}, to judge by its properties.")
    notes.origins[f"{name or phase}, from stated properties"] = None
    return Stream(stated, complete(stated, state, notes), notes)


def _as_named(stated: Stated, p1: float) -> FluidState | None:
    """The state with nothing known but its phase, where only the name tells that."""
    name = stated.substance.name or ""
    phase = read_fluid_name(name).phase or (family_of(name) and "liquid")
    if phase == "liquid" or (phase is None and stated.get("density", 0) > 500):
        return FluidState(p1, stated.temperature, 0.0)
    return FluidState(p1, stated.temperature, 1.0) if phase == "gas" else None


def stream_of(stated: Stated, p1: float, providers: Providers, notes: Notes) -> Stream:
    """Resolve one substance at the inlet, taking from a provider only what the case lacks."""
    bare = _bare_state(stated, p1)
    enough = bare is not None and bool(stated.values) and not missing(stated, bare)
    refusal = None
    if stated.named and not (bare and enough and not assumes_ideal_gas(stated, bare)):
        source = None
        try:
            source = providers.find(stated.substance, stated.path, notes)
        except InputError as error:
            refusal = error
        if source := source or from_gravity(stated, p1, providers, notes):
            return _from_provider(stated, source, p1, notes)
    if (bare := bare or _as_named(stated, p1)) is None:
        raise refusal or _cannot_size(stated, None, [], providers, notes)
    state, needed = bounded(stated, bare, notes)
    if stated.values and not needed:
        return _from_stated(stated, state, notes)
    if refusal and ("density" in needed or not family_of(stated.substance.name or "")):
        raise refusal
    raise _cannot_size(stated, state, needed, providers, notes)
