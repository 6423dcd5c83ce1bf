"""Laying stated properties over a provider's, and asking for what is then still missing."""

import math

from valvekit.model.units.tables import GAS_CONSTANT
from valvekit.registry.fluids import FluidState
from valvekit.selection.duty import rules
from valvekit.selection.duty.notes import Notes
from valvekit.selection.duty.stated import Stated

WATER_AT_60F = 999.016
AIR_MOLAR_MASS = 28.9647
#: Below this share of p1, the vapor pressure moves the choked drop by under 1.5 % whatever FF is.
_SMALL_VAPOR_PRESSURE = 0.05
#: Above this, in Pa, a gas may well be over 5 % from ideal.
IDEAL_GAS_PRESSURE = 10e5
#: In kg/m³: just under hydrogen at its critical point.
LIGHTEST_LIQUID = 30.0


def _gas_density_key(stated: Stated, fraction: float) -> str:
    return "density" if fraction == 1 and "vapor_density" not in stated.values else "vapor_density"


def missing(stated: Stated, state: FluidState) -> list[str]:
    """Return the keys that sizing uses, and that neither the case nor this state gives."""
    given, keys = stated.values, []
    if state.gas_fraction < 1:
        if not (state.liquid_density or "density" in given or "specific_gravity" in given):
            keys.append("density")
        pv = given.get("vapor_pressure", state.vapor_pressure)
        if pv is None:
            keys.append("vapor_pressure")
        elif pv > _SMALL_VAPOR_PRESSURE * state.pressure and not (
            state.critical_pressure or "critical_pressure" in given
        ):
            keys.append("critical_pressure")
    if state.gas_fraction > 0:
        if not (state.gas_density or _gas_density_key(stated, state.gas_fraction) in given):
            by_gravity = state.gas_fraction == 1 and "specific_gravity" in given
            if not (state.molar_mass or by_gravity or "molar_mass" in given):
                keys.append("molar_mass")
            if state.temperature is None:
                keys.append("temperature")
        if not (state.gamma or "gamma" in given):
            keys.append("gamma")
    return keys


def assumes_ideal_gas(stated: Stated, state: FluidState) -> bool:
    """Whether the gas's density would rest on z = 1 at a pressure where that is doubtful."""
    known = "z" in stated.values or _gas_density_key(stated, state.gas_fraction) in stated.values
    return state.gas_fraction > 0 and not known and state.pressure > IDEAL_GAS_PRESSURE


def _with_liquid(stated: Stated, state: FluidState, notes: Notes) -> FluidState:
    density = stated.either("density", WATER_AT_60F) or state.liquid_density
    pv = stated.get("vapor_pressure", state.vapor_pressure) or 0.0
    pc = stated.get("critical_pressure", state.critical_pressure)
    if density and density < LIGHTEST_LIQUID:
        message = 'no liquid is so light. Check the unit, or set phase = "gas"'
        raise stated.error(message, "density")
    # Half a percent allows for a boiling liquid's two pressures being rounded differently.
    if pv > 1.005 * state.pressure:
        message = (
            f"{notes.show(pv, 'pressure')} is above the inlet pressure at point "
            f'"{stated.name}", {notes.show(state.pressure, "pressure")}, so this is no liquid. '
            "Check both, or give quality for a boiling inlet"
        )
        raise stated.error(message, "vapor_pressure")
    if stated.quality is not None and pv < 0.95 * state.pressure:
        message = "with a quality the liquid boils at p1. Leave out vapor_pressure, or quality"
        raise stated.error(message, "vapor_pressure")
    if pc is None:
        notes.assume("The critical pressure is not known, so FF is 0.96, its upper bound.")
    elif pv > pc and stated.values.keys() & {"vapor_pressure", "critical_pressure"}:
        key = "critical_pressure" if "critical_pressure" in stated.values else "vapor_pressure"
        raise stated.error("the vapor pressure is above the critical pressure. Check both", key)
    return state._replace(
        liquid_density=density, vapor_pressure=min(pv, state.pressure), critical_pressure=pc
    )


def _check_gas_density(stated: Stated, key: str, ideal: float) -> None:
    implied, z = ideal / stated.values[key], stated.get("z")
    overridden = key in stated.own and not stated.own & {"z", "molar_mass", "specific_gravity"}
    if abs(implied / z - 1) > 0.05 if z and not overridden else not 0.1 < implied < 2.5:
        message = (
            f'at point "{stated.name}" this density and the molar mass make z {implied:.3g}'
            f"{f', not {z:g}' if z else ''}. Give the density at the inlet, or leave it out"
        )
        raise stated.error(message, key)


def _with_gas(stated: Stated, state: FluidState, notes: Notes) -> FluidState:
    alone = state.gas_fraction == 1
    key = _gas_density_key(stated, state.gas_fraction)
    density, z = stated.get(key), stated.get("z")
    mass = stated.either("molar_mass", AIR_MOLAR_MASS) if alone else stated.get("molar_mass")
    # Moles in a cubic metre of ideal gas.
    moles = state.pressure / (GAS_CONSTANT * state.temperature) if state.temperature else None
    if density and mass and moles:
        _check_gas_density(stated, key, mass * moles)
    mass = mass or state.molar_mass
    if density is None and state.gas_density and not (z and mass):
        density = state.gas_density * (mass / state.molar_mass if mass and state.molar_mass else 1)
    elif moles and not (density and mass):
        if z is None:
            notes.assume("The compressibility factor z is 1.")
        if mass:
            density = mass * moles / (z or 1)
            if assumes_ideal_gas(stated, state):
                notes.find(rules.Z_ASSUMED, "caution", stated.name, state.pressure)
        elif density:
            mass = density * (z or 1) / moles
            by_moles = stated.point.flow.sense not in ("mass", "volume")
            if by_moles and not z and state.pressure > IDEAL_GAS_PRESSURE:
                notes.find(rules.Z_ASSUMED, "caution", stated.name, state.pressure)
            if not 1 <= mass <= 2000:
                message = f"this makes the molar mass {mass:.3g}. Give the density at the inlet"
                raise stated.error(message, key)
    gamma = stated.get("gamma", state.gamma)
    assert density is not None
    assert gamma is not None
    sound = math.sqrt(gamma * state.pressure / density)
    return state._replace(gas_density=density, molar_mass=mass, gamma=gamma, speed_of_sound=sound)


def complete(stated: Stated, state: FluidState, notes: Notes) -> FluidState:
    """Return a state with the stated properties in it. Nothing may be `missing`."""
    if state.gas_fraction < 1:
        state = _with_liquid(stated, state, notes)
    if state.gas_fraction > 0:
        state = _with_gas(stated, state, notes)
    viscosity = stated.get("viscosity")
    if viscosity and stated.kinematic:
        viscosity *= state.density or 1
    return state._replace(
        viscosity=viscosity or state.viscosity,
        speed_of_sound=stated.get("speed_of_sound", state.speed_of_sound),
        molar_mass=state.molar_mass
        if state.gas_fraction
        else stated.get("molar_mass", state.molar_mass),
    )
