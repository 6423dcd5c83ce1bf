"""Water by IAPWS-IF97, and every other pure fluid by its reference equation of state."""

import math
from contextlib import suppress
from functools import lru_cache
from typing import Any

from valvekit.equations.flashing import mixture_viscosity
from valvekit.equations.roots import rising_root
from valvekit.plugin import FluidError, FluidState, Medium
from valvekit_coolprop.library import FAILURES, bara, celsius, cp, state_of, viscosity_of

_NEWTON_STEPS = 7
#: An outlet temperature is found to within this, in K.
_CLOSE = 1e-4
#: A search that ends further than this from its enthalpy, in J/kg, found a jump and no root.
_ENTHALPY_JUMP = 500.0


@lru_cache(maxsize=4096)
def _vapor_pressure(backend: str, fluid: str, temperature: float) -> float:
    state = state_of(backend, fluid)
    try:
        state.update(cp.QT_INPUTS, 0, temperature)
        return float(state.p())
    except FAILURES:
        # The solver can miss close to the critical or triple point, where the fit is still good.
        return float(state.saturation_ancillary(cp.iP, 0, cp.iT, temperature))


class Pure(Medium):
    """One of CoolProp's pure or pseudo-pure fluids."""

    def __init__(self, fluid: str, label: str) -> None:
        self.fluid, self.label = fluid, label
        water = fluid == "Water"
        self._backend = "IF97" if water else "HEOS"
        self.source = "IAPWS-IF97, in CoolProp" if water else "its equation of state in CoolProp"
        self.verification = "agrees with printed steam tables" if water else ""
        state = state_of(self._backend, fluid)
        self._tc, self._pc = state.T_critical(), state.p_critical()
        self._critical_density = state.rhomass_critical()
        self._molar_mass = 1000 * state.molar_mass()
        self._t_least: float = 273.15 if water else state.Tmin()
        self._t_most: float = 2273.15 if water else state.Tmax()
        self._p_most: float = 100e6 if water else state.pmax()
        self._p_triple = 611.657 if water else state.trivial_keyed_output(cp.iP_triple)

    def _read(self, state: Any, pressure: float, gas: bool, pv: float | None = None) -> FluidState:
        density, sound, enthalpy = state.rhomass(), state.speed_sound(), state.hmass()
        if not (0 < density < math.inf and 0 < sound < math.inf and math.isfinite(enthalpy)):
            raise ValueError("the equation of state has no stable solution")
        return FluidState(
            pressure,
            state.T(),
            float(gas),
            None if gas else density,
            density if gas else None,
            pv,
            self._pc,
            self._tc,
            self._molar_mass,
            density * sound * sound / pressure if gas else None,
            viscosity_of(state),
            sound,
            enthalpy,
        )

    def _near_vapor_pressure(self, state: Any, pressure: float, temperature: float) -> float | None:
        """The vapor pressure, unless a quick fit shows a gas far below it."""
        if temperature >= self._tc:
            return None
        if self._backend == "HEOS":
            with suppress(*FAILURES):
                if pressure < 0.7 * state.saturation_ancillary(cp.iP, 1, cp.iT, temperature):
                    return None
        return _vapor_pressure(self._backend, self.fluid, temperature)

    def _single(self, pressure: float, temperature: float) -> FluidState:
        state = state_of(self._backend, self.fluid)
        pv = self._near_vapor_pressure(state, pressure, temperature)
        gas = pv is None or pressure < pv
        try:
            state.update(cp.PT_INPUTS, pressure, temperature)
            found = self._read(state, pressure, gas, pv)
        except FAILURES:
            if pv and abs(pressure / pv - 1) < 1e-3:
                raise FluidError(
                    f"{self.label} boils at just this pressure and temperature. Write quality in "
                    "place of the temperature: 0.0 for the liquid, 1.0 for the vapor"
                ) from None
            raise
        if temperature < self._tc and gas != (state.rhomass() < self._critical_density):
            raise ValueError("it found the wrong phase")
        return found

    def state(self, pressure: float, temperature: float) -> FluidState:
        # A reference equation holds well past its fitted range on the hot side.
        if not self._t_least <= temperature <= 1.5 * self._t_most or pressure > self._p_most:
            raise FluidError(
                f"{self.label} is known from {celsius(self._t_least)}, near where it freezes, to "
                f"{celsius(self._t_most)}, and up to {bara(self._p_most)}. Check the temperature "
                "and pressure, or state the properties"
            )
        try:
            found = self._single(pressure, temperature)
        except FAILURES as error:
            raise self._failure(error) from None
        if temperature > self._t_most:
            caveat = (
                f"The properties of {self.label} are extrapolated above {celsius(self._t_most)}."
            )
            return found._replace(caveat=caveat)
        return found

    def _failure(self, error: Exception) -> FluidError:
        return FluidError(
            f"CoolProp has no state of {self.label} here ({str(error)[:120].strip()}). Check the "
            "pressure and temperature, or state the properties"
        )

    def _boiling(self, pressure: float) -> tuple[FluidState, FluidState]:
        state, ends = state_of(self._backend, self.fluid), []
        for quality in (0, 1):
            state.update(cp.PQ_INPUTS, pressure, quality)
            ends.append(self._read(state, pressure, bool(quality), pressure))
        if not (ends[0].liquid_density or 0) > 1.001 * (ends[1].gas_density or 0):
            raise ValueError("its liquid and vapor cannot be told apart")
        return ends[0], ends[1]

    def saturated(self, pressure: float, quality: float) -> FluidState:
        if not self._p_triple <= pressure < self._pc:
            raise FluidError(
                f"{self.label} boils only from {bara(self._p_triple)} to {bara(self._pc)}. Check "
                "the pressure, or give the temperature in place of quality"
            )
        try:
            return _wet(*self._boiling(pressure), quality)
        except FAILURES as error:
            raise self._failure(error) from None

    def expand(self, inlet: FluidState, pressure: float) -> FluidState:
        assert inlet.enthalpy is not None
        assert inlet.temperature is not None
        if inlet.gas_fraction == 1 or pressure > (inlet.vapor_pressure or 0):
            with suppress(FluidError, *FAILURES):
                if outlet := self._by_newton(inlet.enthalpy, pressure, inlet.temperature):
                    return outlet
        try:
            return self._by_bracket(inlet.enthalpy, pressure, inlet.temperature)
        except FAILURES as error:
            raise self._failure(error) from None

    def _by_newton(self, enthalpy: float, pressure: float, temperature: float) -> FluidState | None:
        """A tenth the cost of a general flash. It fails to settle if the outlet has two phases."""
        state = state_of(self._backend, self.fluid)
        for _ in range(_NEWTON_STEPS):
            state.update(cp.PT_INPUTS, pressure, temperature)
            heat = state.cpmass()
            step = (enthalpy - state.hmass()) / heat
            temperature += step
            if temperature < self._t_least:
                return None
            # The error left is of the order of the square of the step.
            if abs(step) < 100 * _CLOSE:
                outlet = self._single(pressure, temperature)
                return outlet if abs((outlet.enthalpy or 0) - enthalpy) < _CLOSE * heat else None
        return None

    def _by_bracket(self, enthalpy: float, pressure: float, inlet_temperature: float) -> FluidState:
        low, high = self._t_least + 1e-6, max(inlet_temperature, self._tc) + 150
        edge = None
        if self._p_triple <= pressure < self._pc:
            liquid, vapor = self._boiling(pressure)
            h_liquid, h_vapor = liquid.enthalpy or 0.0, vapor.enthalpy or 0.0
            if h_liquid <= enthalpy <= h_vapor:
                return _wet(liquid, vapor, (enthalpy - h_liquid) / (h_vapor - h_liquid))
            # CoolProp refuses the saturation line itself, so the search starts a little way off.
            edge = vapor if enthalpy > h_vapor else liquid
            boiling = edge.temperature or 0.0
            low, high = (boiling + 0.01, high) if edge is vapor else (low, boiling - 0.01)
        state = state_of(self._backend, self.fluid)

        def excess(temperature: float) -> float:
            try:
                state.update(cp.PT_INPUTS, pressure, temperature)
            except FAILURES:
                if temperature < min(inlet_temperature, self._t_least + 50):
                    return -1.0  # below the melting line
                raise
            return float(state.hmass() - enthalpy)

        if edge and (excess(low) > 0 if edge.gas_fraction else excess(high) < 0):
            return edge
        found = rising_root(excess, low, high, _CLOSE / 100)
        if found is None:
            raise FluidError(
                f"{self.label} cools past {celsius(self._t_least)}, its triple point, and may form "
                "a solid that blocks the valve or the line"
            )
        outlet = self._single(pressure, found)
        if abs((outlet.enthalpy or 0) - enthalpy) > _ENTHALPY_JUMP:
            raise ValueError("it is too near its critical point")
        return outlet


def _wet(liquid: FluidState, vapor: FluidState, quality: float) -> FluidState:
    if quality in (0, 1):
        return vapor if quality else liquid

    def between(of_liquid: float | None, of_vapor: float | None) -> float:
        return (1 - quality) * (of_liquid or 0.0) + quality * (of_vapor or 0.0)

    return vapor._replace(
        temperature=between(liquid.temperature, vapor.temperature),
        gas_fraction=quality,
        liquid_density=liquid.liquid_density,
        viscosity=mixture_viscosity(quality, liquid.viscosity, vapor.viscosity),
        enthalpy=between(liquid.enthalpy, vapor.enthalpy),
    )
