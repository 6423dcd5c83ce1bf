"""Valves sized on duties: every figure as an array, worked out when it is first needed.

A row is one valve on one duty. Figures of a row are shaped (rows,), and figures of an operating
point (points, rows).
"""

import copy
import math
from collections.abc import Callable
from dataclasses import fields
from functools import cached_property
from typing import Any, NamedTuple, Self

import numpy as np

from valvekit.equations import sizing
from valvekit.model.duties.duty import Pipework
from valvekit.model.hardware.evidence import Credit
from valvekit.model.hardware.valve import Valve
from valvekit.model.units.arrays import Array, Bools, Floats, Ints
from valvekit.model.units.fields import Condition
from valvekit.registry.models import LastStage
from valvekit.registry.table import CurveTable, Factors, Position, Ts, ValveTable
from valvekit.selection.duty import pipework
from valvekit.selection.duty.specification import Specification
from valvekit.selection.sizing import capacity
from valvekit.selection.sizing.duties import DutyGroup, Streams
from valvekit.selection.sizing.roots import take
from valvekit.selection.sizing.travel import Solution, cv_beyond_rated, solve_travel

Figure = cached_property[Array]
_OF_LAST_STAGE = {f"stage_{field.name}": field.name for field in fields(LastStage)}


class ByKind(NamedTuple):
    """A figure shaped (duties, kinds), where many valves are of one kind."""

    values: Array
    #: Each valve's kind.
    kind: Ints


def at_any_point(where: Bools) -> Bools:
    """Return the rows for which a mask of points and rows is true anywhere."""
    return np.asarray(np.logical_or.reduce(where))


def _of_fluid(figure: Callable[[Streams], Array]) -> Figure:
    return cached_property(lambda sized: figure(sized.duties.fluid).take(sized.case, axis=1))


def _of_duty(figure: Callable[[Specification], Any]) -> Figure:
    return cached_property(lambda sized: sized.of_duty(figure))


def _of_valve(figure: Callable[[Valve], Any]) -> Figure:
    return cached_property(lambda sized: sized.of_valve(figure))


def _of_credit(figure: Callable[[Credit], Any]) -> Figure:
    return cached_property(lambda sized: sized.of_credit(figure))


def _at_travel(curve: Callable[[ValveTable], CurveTable]) -> Figure:
    return cached_property(lambda sized: curve(sized.table).at(sized.position))


def _factor(curve: Callable[[Factors], CurveTable]) -> Figure:
    return cached_property(lambda sized: curve(sized.factors).at(sized.position))


def _solved(figure: Callable[[Solution], Array]) -> Figure:
    return cached_property(lambda sized: figure(sized.solution))


def _of_outlet_pipe(figure: Callable[[Pipework], float]) -> Figure:
    def compute(sized: "SizedValves") -> Array:
        if sized.duties.has_line:
            return sized.of_duty(lambda s, of: s.duty.line and of(s.duty.line.outlet), figure)
        return sized.of_valve(lambda valve, of: of(pipework(valve.size_in)), figure)

    return cached_property(compute)


def _pipe(spec: Specification, side: int) -> tuple[float, ...] | None:
    if not (line := spec.duty.line):
        return None
    pipe = line.outlet if side else line.inlet
    return pipe.size_in, pipe.nominal, pipe.bore


class SizedValves:
    """Valves on the duties of one group. It has every quantity of a `Flow`, by the same name."""

    mass_flow, flowing = _of_fluid(lambda f: f.mass_flow), _of_fluid(lambda f: f.flowing)
    p1, p2, dp = _of_fluid(lambda f: f.p1), _of_fluid(lambda f: f.p2), _of_fluid(lambda f: f.dp)
    liquid, gas = _of_fluid(lambda f: f.liquid), _of_fluid(lambda f: f.gas)
    mixed, flashing = _of_fluid(lambda f: f.mixed), _of_fluid(lambda f: f.flashing)
    density, viscosity = _of_fluid(lambda f: f.density), _of_fluid(lambda f: f.viscosity)
    gamma, molar_mass = _of_fluid(lambda f: f.gamma), _of_fluid(lambda f: f.molar_mass)
    ff, xf = _of_fluid(lambda f: f.ff), _of_fluid(lambda f: f.xf)
    temperature, sigma = _of_fluid(lambda f: f.temperature), _of_fluid(lambda f: f.sigma)
    gas_fraction = _of_fluid(lambda f: f.gas_fraction)
    vapor_pressure = _of_fluid(lambda f: f.vapor_pressure)
    speed_of_sound = _of_fluid(lambda f: f.speed_of_sound)
    outlet_temperature = _of_fluid(lambda f: f.outlet_temperature)
    outlet_density = _of_fluid(lambda f: f.outlet_density)
    outlet_gas_fraction = _of_fluid(lambda f: f.outlet_gas_fraction)
    outlet_speed_of_sound = _of_fluid(lambda f: f.outlet_speed_of_sound)
    liquid_service = _of_fluid(lambda f: f.service["liquid"])
    flashing_service = _of_fluid(lambda f: f.service["flashing"])
    two_phase_service = _of_fluid(lambda f: f.service["two-phase"])

    atmosphere = _of_duty(lambda spec: spec.duty.case.atmosphere)
    design_pressure = _of_duty(lambda spec: spec.design.pressure_gauge_pa)
    hottest = _of_duty(lambda spec: spec.design.temperature_k)
    coldest = _of_duty(lambda spec: spec.design.lowest_temperature_k)
    shutoff_dp = _of_duty(lambda spec: spec.design.shutoff_dp_pa)
    noise_limit = _of_duty(lambda spec: spec.design.noise_limit_dba)
    inlet_size_in = _of_duty(lambda spec: spec.duty.line and spec.duty.line.inlet.size_in)
    pipe_size_in = _of_outlet_pipe(lambda pipe: pipe.size_in)
    pipe_bore, pipe_wall = _of_outlet_pipe(lambda p: p.bore), _of_outlet_pipe(lambda p: p.wall)
    pipe_wall_40 = _of_outlet_pipe(lambda pipe: pipe.wall_40)

    size_in, rated_cv = _of_valve(lambda v: v.size_in), _of_valve(lambda v: v.rated_cv)
    outlet_size_in = _of_credit(lambda c: c.judged.outlet_size_in or c.judged.size_in)
    bore, port = _of_valve(lambda v: v.bore), _of_credit(lambda c: c.judged.port)
    cv, fl, xt = _at_travel(lambda t: t.cv), _at_travel(lambda t: t.fl), _at_travel(lambda t: t.xt)
    fd, kc, xfz = _factor(lambda f: f.fd), _factor(lambda f: f.kc), _factor(lambda f: f.xfz)

    travel, viscous = _solved(lambda s: s.travel), _solved(lambda s: s.viscous)
    capacity_share = _solved(lambda s: s.share)

    # Judging puts these here, in this order.
    stages: Floats
    #: Where the trim design suits the service, and where its last stage is known.
    suited: Bools
    staged: Bools
    last_stage: LastStage
    stage_xf: Floats
    #: The last stage's xFz at its own inlet pressure.
    stage_onset: Floats
    cavitating: Bools
    noise: Floats
    gain_min: Floats
    gain_max: Floats

    def __init__(
        self, duties: DutyGroup, case: Ints, valve: Ints, factors: Factors | None = None
    ) -> None:
        self.duties, self.table, self.case, self.valve = duties, duties.table, case, valve
        self.limits, self.factors = duties.policy.limits, factors or duties.table.as_credited
        self.valves = self.factors.valves
        #: These rows as their catalogs and their own designs have them, once judging needs that.
        self.claimed: Self | None = None
        #: Whether these are those rows. To point at itself would keep its arrays from being freed.
        self.is_claimed = False
        #: What will work out the last stage, where that waits until it is read.
        self.stage_later: Callable[[Self], None] | None = None
        self._picks: dict[int, Ints] = {}
        self.shape = len(duties.fluid.p1), len(case)
        #: For each noise model that decided: where it did, and its levels.
        self.heard: dict[str, tuple[Bools, Floats]] = {}

    @classmethod
    def alone(cls, spec: Specification, table: ValveTable, valve: Ints) -> Self:
        """Return one valve on one duty."""
        return cls(DutyGroup([spec], table), np.zeros(1, np.intp), valve)

    def quantity(self, name: str) -> Array:
        """Return what a `Flow` calls by this name."""
        if name.startswith("stage_") or name == "cavitating":
            self.with_last_stage()
        try:
            if name in _OF_LAST_STAGE:
                return np.asarray(getattr(self.last_stage, _OF_LAST_STAGE[name]))
            return np.asarray(getattr(self, name))
        except AttributeError:
            message = f'"{name}" is not known yet when this kind of model runs'
            raise AttributeError(message) from None

    def with_last_stage(self) -> Self:
        """Work out a last stage that has been left until now."""
        if stage := self.stage_later:
            self.stage_later = None
            stage(self)
        return self

    def on_pipe(self, wall: Floats, bore: Floats) -> Self:
        """Return these valves with another pipe downstream, and nothing else changed."""
        other = copy.copy(self)
        other.pipe_wall, other.pipe_bore, other.heard = wall, bore, {}
        other.claimed = self.claimed and self.claimed.on_pipe(wall, bore)
        return other

    def as_stated(self) -> Self:
        """Return these rows with the catalogs' own factors, and with no last stage yet."""
        other = copy.copy(self)
        other.factors, other.heard = self.table.as_stated, {}
        other.valves = other.factors.valves
        other.claimed, other.is_claimed = None, True
        for name in ("fd", "kc", "xfz", "staged", "last_stage", "stage_xf", "cavitating", "noise"):
            vars(other).pop(name, None)
        return other

    def of_duty(self, figure: Callable[[Specification, *Ts], Any], *more: *Ts) -> Array:
        """Return a figure of each row's duty."""
        return self.duties.column(figure, *more).take(self.case)

    def of_valve(self, figure: Callable[[Valve, *Ts], Any], *more: *Ts) -> Array:
        """Return a figure of each row's valve."""
        return self.table.column(figure, *more).take(self.valve)

    def of_credit(self, figure: Callable[[Credit], Any]) -> Array:
        """Return a figure that each row's valve is credited with."""
        return self.table.credits.column(figure).take(self.valve)

    def has(self, condition: Condition) -> Bools:
        """Return the rows whose duty has a service condition."""
        return self.of_duty(lambda spec, c: c in spec.makeup.conditions, condition)

    def pick(self, chosen: ByKind) -> Array:
        """Return each row's element of what was chosen for its duty and its kind of valve."""
        values, kind = chosen
        if (index := self._picks.get(id(kind))) is None:
            index = self._picks[id(kind)] = self.case * values.shape[1] + kind.take(self.valve)
        return values.take(index)

    @cached_property
    def body(self) -> capacity.Body:
        """Each row's valve between its reducers."""
        bores = [self.bore, self.bore]
        for side in (0, 1) if self.duties.has_line else ():
            size, nominal, bore = self.duties.column(_pipe, side).T[:, self.case]
            bores[side] = np.where((self.size_in == size) & (nominal > 0), self.bore, bore)
        return capacity.Body(self.valve, sizing.reducers(self.bore, *bores))

    @cached_property
    def _fluid_index(self) -> Ints:
        return np.arange(self.shape[0])[:, None] * len(self.duties.specs) + self.case

    @cached_property
    def state(self) -> capacity.State:
        """The fluid at each point and row."""
        return take(self.duties.state, self._fluid_index)

    def _elements(self, where: Bools) -> tuple[Ints, capacity.Body, capacity.State]:
        elements = np.flatnonzero(where)
        state = take(self.duties.state, self._fluid_index.take(elements))
        return elements, take(self.body, elements % self.shape[1]), state

    @cached_property
    def solution(self) -> Solution:
        shape = self.shape
        whole = Solution(np.zeros(shape), np.ones(shape), np.zeros(shape, dtype=bool))
        elements, body, state = self._elements(self.flowing)
        for into, values in zip(whole, solve_travel(self.table, body, state), strict=True):
            into.ravel()[elements] = values
        return whole

    @cached_property
    def position(self) -> Position:
        return self.table.locate(self.valve, self.travel)

    @cached_property
    def passing(self) -> Bools:
        return np.asarray(self.flowing & (self.capacity_share >= 1))

    @cached_property
    def cv_required(self) -> Floats:
        cv = self.cv.copy()
        elements, body, state = self._elements(self.capacity_share < 1)
        if len(elements):
            state = state if self.viscous.any() else state._replace(viscosity=None)
            cv.ravel()[elements] = cv_beyond_rated(self.table, body, state)
        return cv

    @cached_property
    def fp(self) -> Floats:
        return sizing.piping_factor(self.cv, self.body.reducers)

    @cached_property
    def flp(self) -> Floats:
        return sizing.installed_fl(self.cv, self.fl, self.body.reducers)

    @cached_property
    def choked_dp(self) -> Floats:
        fl = self.fl if self.duties.has_liquid else None
        xt = self.xt if self.duties.has_gas else None
        opening = capacity.opening(self.cv, fl, xt, self.body.reducers)
        liquid, gas = capacity.choked_drops(opening, self.state)
        if liquid is None or gas is None:
            return np.asarray(gas if liquid is None else liquid)
        # A mixture's flow stops rising only once both its phases have choked.
        return np.fmax(np.where(self.gas, np.nan, liquid), np.where(self.liquid, np.nan, gas))

    @cached_property
    def choked(self) -> Bools:
        return np.asarray(self.flowing & (self.dp >= self.choked_dp))

    @cached_property
    def outlet_velocity(self) -> Floats:
        own = self.bore * self.outlet_size_in / self.size_in
        bore = np.where(self.pipe_size_in < self.outlet_size_in, self.pipe_bore, own)
        return np.asarray(self.mass_flow / (self.outlet_density * (math.pi / 4 * np.square(bore))))

    @cached_property
    def outlet_mach(self) -> Floats:
        return np.where(self.gas, self.outlet_velocity / self.outlet_speed_of_sound, np.nan)

    @cached_property
    def reynolds(self) -> tuple[Floats, Floats]:
        """The valve Reynolds number and FR, at the required Cv."""
        cv = np.where(self.flowing, self.cv_required, np.nan)
        valve = capacity.Viscous(
            cv, self.fl, self.table.fd.at(self.position), self.bore, self.rated_cv
        )
        return capacity.reynolds_terms(valve, self.state.flow, self.viscosity)
