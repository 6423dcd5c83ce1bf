"""What a model sees: read-only arrays with one element for each valve and operating point."""

from collections.abc import Callable, Iterator
from types import SimpleNamespace
from typing import TYPE_CHECKING, Any, Protocol

import numpy as np
from pydantic import BaseModel

from valvekit.model.duties.policy import Limits
from valvekit.model.errors import suggest
from valvekit.model.hardware.valve import Valve
from valvekit.model.units.arrays import Array, Bools, Floats, Ints
from valvekit.model.units.fields import Condition


class FlowSource(Protocol):
    """The engine's side of a `Flow`."""

    limits: Limits
    valves: list[Valve]
    #: Each row's index among the valves, and the numbers of points and rows.
    valve: Ints
    shape: tuple[int, int]

    def quantity(self, name: str) -> Array: ...

    def has(self, condition: Condition) -> Bools: ...


class Flow:
    """Valves at their operating points, in SI and absolute.

    Every attribute is a read-only array of length ``len(flow)``, gathered when first used. A
    quantity that is unknown, or has no meaning for the phase, is NaN. Closed points, and points
    that the valve cannot pass, are never included. One flow may span many cases.
    """

    #: Mass flow, kg/s.
    mass_flow: Floats
    #: Inlet pressure, Pa.
    p1: Floats
    #: Outlet pressure, Pa.
    p2: Floats
    #: Pressure drop, Pa.
    dp: Floats
    #: Inlet temperature, K.
    temperature: Floats
    #: Outlet temperature, K.
    outlet_temperature: Floats
    #: Whether the inlet is liquid, with at most a little gas. It may still flash.
    liquid: Bools
    #: Whether the inlet is gas, dry or wet.
    gas: Bools
    #: Mass fraction of gas or vapor at the inlet.
    gas_fraction: Floats
    #: Whether liquid boils at the outlet.
    flashing: Bools
    #: Inlet density of the whole stream, kg/m³.
    density: Floats
    #: Outlet density of the whole stream, kg/m³.
    outlet_density: Floats
    #: Vapor pressure, Pa.
    vapor_pressure: Floats
    #: Liquid critical pressure ratio factor FF.
    ff: Floats
    #: Liquid pressure ratio, Δp/(p1 − pv).
    xf: Floats
    #: Isentropic exponent.
    gamma: Floats
    #: Molar mass, kg/kmol.
    molar_mass: Floats
    #: Speed of sound at the inlet, m/s.
    speed_of_sound: Floats
    #: Speed of sound in a gas at the outlet, m/s.
    outlet_speed_of_sound: Floats
    #: Atmospheric pressure, Pa.
    atmosphere: Floats
    #: Nominal size of the downstream pipe, in.
    pipe_size_in: Floats
    #: Bore of the downstream pipe, m.
    pipe_bore: Floats
    #: Wall of the downstream pipe, m.
    pipe_wall: Floats
    #: Wall of a schedule 40 pipe of that size, m.
    pipe_wall_40: Floats
    #: Nominal size of the valve, in.
    size_in: Floats
    #: The valve's diameter d, m.
    bore: Floats
    #: Seat diameter, m.
    port: Floats
    #: Number of stages.
    stages: Floats
    #: Relative travel, 0 to 1.
    travel: Floats
    #: Cv at that travel.
    cv: Floats
    #: Cv at full travel.
    rated_cv: Floats
    #: FL at that travel.
    fl: Floats
    #: xT at that travel.
    xt: Floats
    #: Fd at that travel, from the catalog or typical for the style.
    fd: Floats
    #: The catalog's xFz at that travel, for the whole valve and a 6 bar inlet; NaN if it has none.
    xfz: Floats
    #: Kc of one stage.
    kc: Floats
    #: Piping geometry factor FP.
    fp: Floats
    #: FL with reducers.
    flp: Floats
    #: Whether the flow is choked.
    choked: Bools
    #: The drop at which it chokes, Pa.
    choked_dp: Floats
    #: Whether the valve Reynolds number is under 10,000.
    viscous: Bools
    #: Velocity at the body outlet, m/s.
    outlet_velocity: Floats
    #: Mach number of a gas at the body outlet.
    outlet_mach: Floats
    #: Inlet pressure of the last stage, Pa. This and the rest are not known to trim designs.
    stage_p1: Floats
    #: Cv of the last stage.
    stage_cv: Floats
    #: FL of the last stage.
    stage_fl: Floats
    #: Fd of the last stage.
    stage_fd: Floats
    #: Flow area at the trim exit, m².
    stage_area: Floats
    #: xFz of the last stage for a 6 bar inlet, from the catalog or estimated.
    stage_xfz: Floats
    #: Liquid pressure ratio of the last stage.
    stage_xf: Floats
    #: Whether a liquid cavitates in the last stage.
    cavitating: Bools
    #: The deciding noise level at 1 m from bare pipe, dBA. Not known to noise models.
    noise: Floats

    def __init__(
        self,
        source: FlowSource,
        elements: Ints,
        parameters: Callable[[Valve], BaseModel] | None = None,
    ) -> None:
        self._source, self._elements, self._parameters = source, elements, parameters

    def __len__(self) -> int:
        return len(self._elements)

    def _gather(self, values: Array) -> Array:
        if values.ndim == 2:
            return _read_only(values.take(self._elements))
        if "_rows" not in self.__dict__:
            self._rows = self._elements % self._source.shape[1]
        return _read_only(values.take(self._rows))

    if not TYPE_CHECKING:  # so that a type checker still reports a misspelt quantity

        def __getattr__(self, name: str) -> Array:
            if name not in Flow.__annotations__:
                raise AttributeError(f'a Flow has no "{name}". {suggest(name, QUANTITIES)}')
            values = self.__dict__[name] = self._gather(self._source.quantity(name))
            return values

    @property
    def limits(self) -> Limits:
        """The limits of the policy in force."""
        return self._source.limits

    def has(self, condition: Condition) -> Bools:
        """Return where the case lists a service condition, such as "intermittent"."""
        return self._gather(self._source.has(condition))

    def where(self, mask: Bools) -> "Flow":
        """Return the flow of those elements only."""
        return Flow(self._source, self._elements[mask], self._parameters)

    def per_valve(self, figure: Callable[[Valve], Any]) -> Array:
        """Call a function once for each valve here, and spread its results over the elements.

        ``flow.per_valve(lambda valve: valve.style == "globe")`` is a mask. ``None`` becomes NaN.
        """
        if "_present" not in self.__dict__:
            index, valves = self._gather(self._source.valve), self._source.valves
            counts = np.bincount(index)
            self._present = [valves[i] for i in counts.nonzero()[0].tolist()]
            self._spread = ((counts > 0).cumsum() - 1).take(index)
        values = [np.nan if value is None else value for value in map(figure, self._present)]
        return _read_only(np.array(values).take(self._spread, axis=0))

    def parameter(self, name: str) -> Array:
        """Return one of the model's own `Parameters`, as each valve's catalog gives it."""
        parameters = self._parameters
        if parameters is None:
            raise AttributeError("this model declares no Parameters class")
        return self.per_valve(lambda valve: _si(getattr(parameters(valve), name)))

    def points(self) -> Iterator[SimpleNamespace]:
        """Yield each element, with numbers for attributes and its ``valve`` and ``parameters``."""
        columns: dict[str, list[Any]] = {}

        class Point(SimpleNamespace):
            def __getattr__(point, name: str) -> Any:  # noqa: N805
                if name not in columns:
                    columns[name] = getattr(self, name).tolist()
                return columns[name][point.index]

        for index, number in enumerate(self._gather(self._source.valve).tolist()):
            valve = self._source.valves[number]
            parameters = self._parameters(valve) if self._parameters else None
            yield Point(index=index, valve=valve, parameters=parameters)


QUANTITIES = tuple(Flow.__annotations__)


def _si(value: object) -> object:
    return getattr(value, "si", value)


def _read_only(values: Array) -> Array:
    values.flags.writeable = False
    return values
