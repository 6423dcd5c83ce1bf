"""The flow that a valve passes at one travel: the sizing equations, put together for any phase."""

from typing import NamedTuple

import numpy as np

from valvekit.equations import reynolds, sizing
from valvekit.equations.two_phase import mixture_flux
from valvekit.model.units.arrays import Floats, Ints
from valvekit.registry.table import ValveTable


class Liquid(NamedTuple):
    density: Floats
    vapor_pressure: Floats
    ff: Floats


class Gas(NamedTuple):
    density: Floats
    gamma: Floats


class State(NamedTuple):
    """The fluid, as far as capacity depends on it. A phase that no element has is ``None``."""

    #: The flow to pass; for pulp, the water flow that needs the same Cv.
    flow: Floats
    p1: Floats
    dp: Floats
    liquid: Liquid | None
    gas: Gas | None
    gas_fraction: Floats | None
    #: ``None`` where the flow is taken to be turbulent.
    viscosity: Floats | None


class Body(NamedTuple):
    """Valves in their pipes."""

    valve: Ints
    reducers: sizing.Reducers


class Viscous(NamedTuple):
    """What the Reynolds factor needs of a valve."""

    cv: Floats
    fl: Floats
    fd: Floats
    bore: Floats
    rated_cv: Floats


class Opening(NamedTuple):
    """Valves at one travel, with their reducers. What the state does not need is ``None``."""

    #: FP·C
    installed_cv: Floats
    #: FLP/FP
    recovery: Floats | None
    xtp: Floats | None
    viscous: Viscous | None = None


def opening(cv: Floats, fl: Floats | None, xt: Floats | None, reducers: sizing.Reducers) -> Opening:
    """Apply the reducers to a valve's own factors."""
    fp = sizing.piping_factor(cv, reducers)
    recovery = None if fl is None else sizing.installed_fl(cv, fl, reducers) / fp
    return Opening(fp * cv, recovery, None if xt is None else sizing.installed_xt(cv, xt, reducers))


def opening_at(
    table: ValveTable, body: Body, travel: Floats, state: State, cv: Floats | None = None
) -> Opening:
    """Return the opening at a travel; with ``cv``, that Cv with the travel's other factors."""
    position = table.locate(body.valve, travel)
    if cv is None:
        cv = table.cv.at(position)
    fl = table.fl.at(position) if state.liquid else None
    result = opening(cv, fl, table.xt.at(position) if state.gas else None, body.reducers)
    if state.viscosity is None:
        return result
    bore, rated = table.bore.take(body.valve), table.rated_cv.take(body.valve)
    factors = table.fl.at(position), table.fd.at(position)
    return result._replace(viscous=Viscous(np.maximum(cv, 1e-30), *factors, bore, rated))


def choked_drops(valve: Opening, state: State) -> tuple[Floats | None, Floats | None]:
    """Return the drops at which the liquid and the gas choke."""
    liquid = gas = None
    if state.liquid and valve.recovery is not None:
        _, vapor_pressure, ff = state.liquid
        liquid = sizing.liquid_choked_drop(state.p1, vapor_pressure, ff, valve.recovery)
    if state.gas and valve.xtp is not None:
        gas = sizing.gas_choked_drop(state.p1, state.gas.gamma, valve.xtp)
    return liquid, gas


def _combined(state: State, liquid: Floats | None, gas: Floats | None) -> Floats:
    if liquid is not None and gas is not None and state.gas_fraction is not None:
        return mixture_flux(state.gas_fraction, liquid, gas)
    return np.asarray(gas if liquid is None else liquid)


def reynolds_terms(valve: Viscous, flow: Floats, viscosity: Floats) -> tuple[Floats, Floats]:
    """Return the valve Reynolds number and the factor FR."""
    number = reynolds.reynolds_number(flow, viscosity, valve.cv, valve.fl, valve.fd, valve.bore)
    n = reynolds.trim_constant(valve.cv, valve.rated_cv, valve.bore)
    return number, reynolds.reynolds_factor(number, valve.fl, n)


def capacity(valve: Opening, state: State) -> Floats:
    """Return the mass flow that an opening passes.

    The non-turbulent equation knows neither reducers nor choking. Taking the lesser of it and the
    turbulent one keeps both, so that Cv is continuous at a Reynolds number of 10,000.
    """
    liquid_drop, gas_drop = choked_drops(valve, state)
    liquid = gas = None
    if state.liquid and liquid_drop is not None:
        liquid = sizing.liquid_flux(state.dp, liquid_drop, state.liquid.density)
    if state.gas and gas_drop is not None:
        gas = sizing.gas_flux(state.dp, gas_drop, state.gas.density)
    turbulent = valve.installed_cv * _combined(state, liquid, gas)
    if valve.viscous is None or state.viscosity is None:
        return turbulent
    number, factor = reynolds_terms(valve.viscous, state.flow, state.viscosity)
    if state.liquid:
        liquid = sizing.liquid_flux(state.dp, np.inf, state.liquid.density)
    if state.gas and gas_drop is not None:
        turbulent_y = sizing.expansion_factor(state.dp, gas_drop)
        y = reynolds.viscous_expansion_factor(number, state.dp / state.p1, turbulent_y)
        gas = y * sizing.liquid_flux(state.dp, np.inf, state.gas.density)
    cv = np.maximum(valve.viscous.cv, valve.installed_cv)
    return np.fmin(turbulent, factor * cv * _combined(state, liquid, gas))


def least_installed_cv(state: State) -> Floats:
    """Return the FP·C that would pass a turbulent flow if the valve never choked."""
    ideal = Opening(np.ones(1), np.full(1, 1e3), np.full(1, 1e6))
    return state.flow / capacity(ideal, state._replace(viscosity=None))


def least_cv(body: Body, state: State) -> Floats:
    """Return a Cv under which no valve passes the flow between these reducers."""
    installed = least_installed_cv(state) * (1 - 1e-6)
    left = 1 - body.reducers.total * installed * installed
    return np.asarray(installed / np.sqrt(np.maximum(left, 1e-12)))
