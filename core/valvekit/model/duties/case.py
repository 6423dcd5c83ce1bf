"""The case file: one valve's duty."""

import math
from typing import Annotated, Any, Literal, Self

from pydantic import Field, field_validator, model_validator

from valvekit.model.duties.policy import PolicyChanges
from valvekit.model.errors import InputError, KeyPath, Problem
from valvekit.model.units import fields as f
from valvekit.model.units.fields import InputModel, KeyValueError
from valvekit.model.units.quantities import Quantity
from valvekit.model.units.tables import ATMOSPHERE

MOST_POINTS = 100
Phase = Literal["liquid", "gas", "two-phase"]


class Properties(InputModel):
    """Fluid properties at the inlet. Stated ones win over any provider's."""

    phase: Phase | None = None
    """The phase at the inlet. With a named fluid it is checked against the state found."""
    density: f.Density | None = None
    """Density. In two-phase flow, that of the liquid."""
    vapor_density: f.Density | None = None
    """Density of the gas or vapor in two-phase flow, in place of its molar mass."""
    specific_gravity: f.Positive | None = None
    """For a liquid, against water at 60 °F; for a gas, molar mass over that of air."""
    molar_mass: f.Positive | None = None
    """Molar mass of the gas or vapor, in kg/kmol."""
    z: f.Positive | None = None
    """Compressibility factor of the gas or vapor."""
    gamma: f.Positive | None = None
    """Isentropic exponent of the gas or vapor."""
    vapor_pressure: f.Pressure | None = None
    """Vapor pressure of the liquid. A bare unit is absolute."""
    critical_pressure: f.Pressure | None = None
    """Critical pressure of the liquid. A bare unit is absolute."""
    viscosity: f.Viscosity | None = None
    """Dynamic or kinematic viscosity."""
    speed_of_sound: f.Velocity | None = None
    """Speed of sound."""
    specific_heat: f.SpecificHeat | None = None
    """Heat capacity of the liquid, for the vapor fraction after flashing."""
    latent_heat: f.SpecificEnergy | None = None
    """Heat of vaporization, for the vapor fraction after flashing."""
    outlet_quality: f.Fraction | None = None
    """Vapor mass fraction at the outlet, where a process simulation gives it."""
    outlet_vapor_density: f.Density | None = None
    """Density of that vapor."""
    pulp_factor: f.Ratio | None = None
    """Capacity in pulp stock over capacity in water (Kp), from the maker's chart."""


class Substance(Properties):
    """A fluid by name, by composition or by stated properties."""

    name: str | None = Field(None, max_length=200)
    """A name or formula, such as "water", "steam", "air" or "CO2"."""
    composition: dict[str, f.NonNegative] | None = Field(None, min_length=1, max_length=40)
    """Mole fractions or percentages by component."""
    provider: str | None = None
    """The fluid-property provider to use, where several know the name."""

    @model_validator(mode="after")
    def _one_identity(self) -> Self:
        if self.name and self.composition:
            raise KeyValueError("give either name or composition, not both", "composition")
        return self


class Fluid(Substance):
    """What flows through the valve."""

    gas: Substance | None = None
    """A gas that the liquid carries. Each point then gives gas_flow or gas_fraction."""


class Point(Properties):
    """One operating point."""

    name: f.Label = ""
    """A name such as "min" or "max". Unnamed points are numbered."""
    flow: f.FlowRate
    """Mass, actual volume, standard volume or molar flow. Zero is a closed valve."""
    p1: f.Pressure
    """Inlet pressure, gauge or absolute."""
    p2: f.Pressure | None = None
    """Outlet pressure, gauge or absolute."""
    dp: f.PressureDifference | None = None
    """Pressure drop, in place of p2."""
    temperature: f.Temperature | None = None
    """Inlet temperature."""
    quality: f.Fraction | None = None
    """Vapor mass fraction of a saturated fluid: 0 is liquid, 1 is vapor."""
    gas_flow: f.FlowRate | None = None
    """Flow of the carried gas. The key flow is then that of the liquid alone."""
    gas_fraction: f.Fraction | None = None
    """Mass fraction of the carried gas. The key flow is then that of both together."""


class Pipe(InputModel):
    """The line on both sides of the valve, and what lies between it and a listener."""

    size: f.Size | None = None
    """Nominal size on both sides."""
    inlet_size: f.Size | None = None
    """Nominal size upstream."""
    outlet_size: f.Size | None = None
    """Nominal size downstream."""
    schedule: f.Label | None = None
    """Schedule, such as "40", "XS" or "10S"."""
    inlet_bore: f.Length | None = None
    """Inside diameter upstream, in place of a size."""
    outlet_bore: f.Length | None = None
    """Inside diameter downstream, in place of a size."""
    wall: f.Length | None = None
    """Wall thickness downstream, in place of a schedule."""
    insulation: f.Thickness | None = None
    """Thickness of the insulation downstream."""
    insulation_kind: Literal["thermal", "acoustic"] | None = None
    """The kind of insulation; thermal if left out."""
    distance: f.Length | None = None
    """Distance from the pipe at which noise is judged; 1 m if left out."""


class InlineValve(InputModel):
    """A valve that is in no catalog. What is left out is typical for the style."""

    size: f.Size
    """Nominal size."""
    style: f.Style
    """Body style."""
    bore: f.Length | None = None
    """The diameter d in the equations; the size if left out."""
    port: f.Length | None = None
    """Seat diameter."""
    fl: f.Ratio | None = None
    """Liquid pressure recovery factor."""
    xt: Annotated[f.Positive, Field(le=1.5)] | None = None
    """Pressure drop ratio at which gas flow chokes."""
    fd: f.Ratio | None = None
    """Valve style modifier."""
    xfz: Annotated[f.Positive, Field(lt=1)] | None = None
    """Pressure ratio at which cavitation starts."""
    rated_cv: f.Positive | None = None
    """Cv at full travel."""
    characteristic: Literal["linear", "equal-percentage", "quick-opening"] | None = None
    """Inherent characteristic."""


class Require(InputModel):
    """What the valve must meet."""

    noise: f.SoundLevel | None = None
    """Highest sound level. A louder valve is rejected."""
    design_pressure: f.Pressure | None = None
    """Design pressure; the highest inlet pressure if left out. A bare unit is gauge."""
    design_temperature: f.Temperature | None = None
    """Design temperature; the highest of the points if left out."""
    lowest_design_temperature: f.Temperature | None = None
    """Lowest design temperature (MDMT). A colder inlet or outlet counts in its place."""
    shutoff_dp: f.PressureDifference | None = None
    """Drop across the closed valve; the highest inlet gauge pressure if left out."""
    leakage_class: f.LeakageClass | None = None
    """Seat leakage class to FCI 70-2, I to VI."""
    fail_action: f.FailAction | None = None
    """Where the valve goes on loss of air or power."""
    air_supply: f.Pressure | None = None
    """Least instrument air pressure. A bare unit is gauge."""
    body_material: str | None = None
    """Body material, as a grade or a kind: "A216 WCB", "1.4408", "super duplex", "PFA lined"."""
    pressure_class: f.PressureClass | None = None
    """Lowest ASME class or PN rating, such as 300 or "PN 40", where the piping sets one."""
    style: Annotated[tuple[f.Style, ...], f.OneOrMore] = ()
    """The body styles that are allowed; all if left out."""
    seat: f.SeatKind | None = None
    """A metal or a soft seat; by the service if left out."""
    conditions: tuple[f.Condition, ...] = ()
    """Service conditions."""

    @model_validator(mode="after")
    def _range_in_order(self) -> Self:
        low, high = self.lowest_design_temperature, self.design_temperature
        if low and high and low.si > high.si:
            message = f'"{low}" is above the design temperature, "{high}". Swap them'
            raise KeyValueError(message, "lowest_design_temperature")
        return self


class System(InputModel):
    """The loop that the valve works in."""

    authority: f.Ratio | None = None
    """The valve's drop at the largest flow over its drop when shut, for gain from one point."""
    time_constant: f.Duration | None = None
    """Wanted closed-loop time constant, against which dead time and T86 are judged."""


class Reference(InputModel):
    """What the units in this case refer to."""

    pressure: Literal["gauge", "absolute"] | None = None
    """How to read a bare psi, bar or kPa as an inlet or outlet pressure."""
    atmospheric_pressure: f.Pressure | None = None
    """Absolute pressure of the atmosphere; 101.325 kPa if left out."""
    standard_temperature: f.Temperature | None = None
    """Reference of Sm³ (otherwise 15 °C) and SCF (otherwise 60 °F). Nm³ is always at 0 °C."""

    @field_validator("atmospheric_pressure")
    @classmethod
    def _plausible(cls, value: Quantity | None) -> Quantity | None:
        if value and (value.sense == "gauge" or not 4e4 <= value.si <= 1.3e5):
            raise ValueError('give an absolute pressure from 0.4 to 1.3 bar, like "0.95 bara"')
        return value


class Resistance(InputModel):
    """A fixed orifice plate or diffuser after the valve. Each point's p2 is then after it."""

    kind: Literal["orifice", "diffuser"] = "orifice"
    """A plate with one hole, or a device with many."""
    cv: f.Positive | None = None
    """Its flow coefficient."""
    share: Annotated[f.Positive, Field(lt=1)] | None = None
    """In place of cv: the share of the whole drop that it takes at one point."""
    point: f.Label | None = None
    """That point; the one with the largest flow if left out."""
    fl: f.Ratio | None = None
    """Its liquid pressure recovery factor."""
    xt: f.Ratio | None = None
    """Its choking pressure drop ratio."""
    hole_diameter: f.Length | None = None
    """Diameter of a diffuser's holes."""

    @model_validator(mode="after")
    def _one_size(self) -> Self:
        if (self.cv is None) == (self.share is None):
            raise KeyValueError("give either cv or share", "cv")
        return self


class Spray(InputModel):
    """Water sprayed into the steam after the valve, to cool it."""

    outlet_temperature: f.Temperature
    """Wanted steam temperature after the spray."""
    water_pressure: f.Pressure
    """Water pressure before the spray valve, gauge or absolute."""
    water_temperature: f.Temperature
    """Water temperature."""
    nozzle_dp: f.PressureDifference | None = None
    """Drop across the spray nozzle at the largest water flow."""
    water_pipe_size: f.Size | None = None
    """Nominal size of the water line."""


class Case(InputModel):
    """One valve's duty: the fluid, the line, the operating points and the requirements."""

    format: Literal[1] = 1
    """Version of this file format."""
    tag: f.Label = ""
    """The valve's tag."""
    service: f.Label = ""
    """What the valve does."""
    selected: f.Label | None = None
    """The id of the engineer's own choice of valve. It is judged and reported beside the best."""
    remark: str | None = Field(None, max_length=5000)
    """The engineer's own note, which goes on the data sheet."""
    fluid: Fluid = Field(default_factory=Fluid)
    pipe: Pipe | None = None
    points: tuple[Point, ...] = Field(alias="point", min_length=1, max_length=MOST_POINTS)
    valve: InlineValve | None = None
    require: Require = Field(default_factory=Require)
    system: System = Field(default_factory=System)
    reference: Reference = Field(default_factory=Reference)
    resistance: Resistance | None = None
    spray: Spray | None = None
    policy: PolicyChanges = Field(default_factory=dict)
    """Changes to the default policy: limits, weights and models."""

    @model_validator(mode="after")
    def _check_points(self) -> Self:
        names = self.point_names
        for index in range(len(self.points)):
            if names[index] in names[:index]:
                raise KeyValueError("two points have this name. Rename one", "point", index, "name")
            self.pressures(index)
        if self.spray:
            self.absolute(self.spray.water_pressure, "spray", "water_pressure")
        return self

    @property
    def point_names(self) -> list[str]:
        """The name of each point, or its number if it has none."""
        return [point.name or str(number) for number, point in enumerate(self.points, 1)]

    @property
    def atmosphere(self) -> float:
        """Atmospheric pressure in Pa."""
        stated = self.reference.atmospheric_pressure
        return stated.si if stated else ATMOSPHERE

    def absolute(self, pressure: Quantity, *path: str | int, bare: str | None = None) -> float:
        """Return a pressure in Pa absolute; ``bare`` says how a unit such as psi is meant."""
        sense = pressure.sense or bare or self.reference.pressure
        if not sense:
            raise KeyValueError(
                f'"{pressure}" could be gauge or absolute. Write "{pressure}g" or "{pressure}a", '
                'or set pressure = "gauge" or "absolute" under [reference]',
                *path,
            )
        return pressure.si + (self.atmosphere if sense == "gauge" else 0.0)

    def pressures(self, index: int) -> tuple[float, float]:
        """Return the inlet and outlet pressure of a point, in Pa absolute."""
        point = self.points[index]
        p1 = self.absolute(point.p1, "point", index, "p1")
        if point.p2 is not None:
            key, p2 = "p2", self.absolute(point.p2, "point", index, "p2")
        elif point.dp is not None:
            key, p2 = "dp", p1 - point.dp.si
        else:
            raise KeyValueError(
                "the outlet pressure is missing. Add p2 or dp", "point", index, "p2"
            )
        if fault := _pressure_fault(point, key, p1, p2):
            raise KeyValueError(fault[1], "point", index, fault[0])
        return p1, p2

    def error(self, message: str, *path: str | int) -> InputError:
        """Build the error for a key of this case, such as ``"point", 0, "temperature"``."""
        return InputError(Problem(message, self._place(path), path))

    def _place(self, path: KeyPath) -> str:
        words = [str(key) for key in path]
        if len(path) > 1 and path[0] == "point" and isinstance(path[1], int):
            words[:2] = [f'point "{self.point_names[path[1]]}"']
        return ", ".join(words)

    def to_dict(self) -> dict[str, Any]:
        """Return the case as the plain data of its file, with only the keys that were set."""
        return self.model_dump(mode="json", by_alias=True, exclude_unset=True, exclude_none=True)


def _rounding(value: Quantity) -> float:
    """Half a unit of the last digit written, in SI."""
    if not value.number:
        return 0.0
    decimals = next((n for n in range(9) if round(value.number, n) == value.number), 9)
    return 0.5 * 10.0**-decimals * abs(value.si / value.number)


def _pressure_fault(point: Point, key: str, p1: float, p2: float) -> tuple[str, str] | None:
    if p1 <= 0:
        return "p1", f'"{point.p1}" is not above a full vacuum. Check the number and the unit'
    if p2 <= 0:
        return key, "this puts the outlet at or below a full vacuum. Check the number and the unit"
    if p2 > p1 and not math.isclose(p1, p2):
        return key, (
            f'the outlet pressure "{point.p2}" is above the inlet pressure p1, "{point.p1}". '
            "Swap them, or check which is gauge and which absolute"
        )
    if math.isclose(p1, p2) and (point.flow.si or (point.gas_flow and point.gas_flow.si)):
        return key, "there is no pressure drop to drive the flow. Lower p2 below p1"
    if point.p2 is not None and point.dp is not None:
        # Whole numbers may be rounded or exact, so rounding never excuses more than 5 %.
        rounding = _rounding(point.p1) + _rounding(point.p2) + _rounding(point.dp)
        if abs(p1 - p2 - point.dp.si) > min(rounding, 0.05 * (p1 - p2)) + 1e-9 * p1:
            return "dp", (
                f'"{point.dp}" disagrees with p1 "{point.p1}" less p2 "{point.p2}". '
                "Correct one of them, or leave out dp"
            )
    return None
