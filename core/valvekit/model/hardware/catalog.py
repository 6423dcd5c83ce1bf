"""The valve catalog file: one maker's series, its trims and their sizes."""

import hashlib
import re
from collections.abc import Callable
from functools import lru_cache
from itertools import pairwise
from typing import Annotated, Any, Generic, Literal, Self, TypeVar

from pydantic import BeforeValidator, Field, field_validator, model_validator

from valvekit.model.units import fields as f
from valvekit.model.units.fields import InputModel, KeyValueError

T = TypeVar("T")
TravelUnit = Literal["percent", "degree", "active-percent"]
Passage = Literal["open", "cage", "drilled"]
Bonnet = Literal["plain", "extension", "cryogenic", "bellows"]
CatalogService = Literal["water", "steam", "air", "liquid", "gas"]
FACTORS = ("fl", "xt", "fd", "xfz", "kc")


@lru_cache(maxsize=4096)
def slug(name: str) -> str:
    """Return a name as it stands in an id."""
    return re.sub(r"[^\w.+]+", "-", name.casefold()).strip("-")


class Sourced(InputModel):
    """Says where figures come from."""

    basis: f.Basis | None = None
    """Published (printed by the maker), derived (from published figures) or typical."""
    source: str | None = None
    """The document and page."""


class Figure(Sourced, Generic[T]):
    """A figure with a basis or source of its own."""

    value: T


class Curve(Sourced):
    """A factor with a basis, source or travels of its own."""

    value: tuple[f.NonNegative, ...] = Field(min_length=1, max_length=200)
    """One value, or one for each travel."""
    travel: tuple[f.NonNegative, ...] | None = None
    """The travels that these values are for, where they are only some of the size's."""

    @field_validator("value", mode="before", json_schema_input_type=float | list[float])
    @classmethod
    def _listed(cls, value: object) -> object:
        return value if isinstance(value, list | tuple) else (value,)


def _bare_or_table(bare: Any, table: Any) -> BeforeValidator:
    def wrap(value: object) -> object:
        return value if isinstance(value, dict | Sourced) else {"value": value}

    return BeforeValidator(wrap, json_schema_input_type=bare | table)


def figure_of(kind: Any) -> BeforeValidator:
    """Let a `Figure` be written as its bare value."""
    return _bare_or_table(kind, Figure[kind])


Rangeability = Annotated[f.Positive, Field(ge=2, le=10_000)]
CurveField = Annotated[Curve, _bare_or_table(float | list[float], Curve)]
NumberField = Annotated[Figure[f.Positive], figure_of(f.Positive)]
LengthField = Annotated[Figure[f.Length], figure_of(f.Length)]
AreaField = Annotated[Figure[f.Area], figure_of(f.Area)]
DropField = Annotated[Figure[f.PressureDifference], figure_of(f.PressureDifference)]
TemperatureField = Annotated[Figure[f.Temperature], figure_of(f.Temperature)]
ForceField = Annotated[Figure[f.Force], figure_of(f.Force)]
TorqueField = Annotated[Figure[f.Torque], figure_of(f.Torque)]
TorqueFactorField = Annotated[Figure[f.TorquePerPressure], figure_of(f.TorquePerPressure)]
ShareField = Annotated[Figure[f.Share], figure_of(f.Share)]
DurationField = Annotated[Figure[f.Duration], figure_of(f.Duration)]


class Seat(Sourced):
    """One seat or seal on offer."""

    name: str
    """Such as "metal" or "PTFE"."""
    kind: f.SeatKind | None = None
    """Metal or soft; told from the name if left out."""
    leakage_class: f.LeakageClass
    """The tightest FCI 70-2 class that it meets."""
    min_temperature: TemperatureField | None = None
    """Lowest temperature."""
    max_temperature: TemperatureField | None = None
    """Highest temperature."""
    max_dp: DropField | None = None
    """Highest shutoff drop."""
    load: f.ForcePerLength | None = None
    """Seat load for each unit of port circumference, at no drop."""
    load_slope: f.SeatLoadSlope | None = None
    """Further seat load for each unit of circumference and of shutoff drop."""
    torque_a: TorqueFactorField | None = None
    """Breakout factor A with this seat."""
    torque_b: TorqueField | None = None
    """Breakout factor B with this seat."""


class DynamicTorque(Sourced):
    """Factor C by angle: dynamic torque is C times the effective drop."""

    angle: tuple[f.NonNegative, ...] = Field(min_length=1)
    """Angles from closed, in degrees, rising."""
    value: tuple[f.TorquePerPressure, ...]
    """The factor at each angle."""

    @model_validator(mode="after")
    def _paired(self) -> Self:
        if len(self.angle) != len(self.value) or any(a >= b for a, b in pairwise(self.angle)):
            raise KeyValueError("give rising angles, and one value for each", "angle")
        return self


class Acknowledgement(InputModel):
    """A printed oddity that `catalog check` should not warn about."""

    code: str
    """The code of the warning."""
    key: str | None = None
    """The key that it is about, such as "cv"."""
    travel: tuple[f.NonNegative, ...] | None = None
    """The travels that it is about; all if left out."""
    reason: str = Field(min_length=1)
    """Why the figure stands."""


class Construction(Sourced):
    """Keys that a catalog, a trim or a size may give. The innermost wins."""

    note: str | None = None
    """Anything a reader should know."""
    basis_of: dict[str, f.Basis] = Field(default_factory=dict)
    """The basis of some keys of this table, such as lists: { body_materials = "typical" }."""
    pressure_classes: tuple[f.PressureClass, ...] | None = Field(None, min_length=1)
    """ASME classes and PN ratings on offer, such as [150, 300, "PN 40"]."""
    body_materials: tuple[str, ...] | None = Field(None, min_length=1, max_length=100)
    """Body materials on offer, such as "WCC", "1.4408" and "PFA lined"."""
    classes_by_material: dict[str, tuple[f.PressureClass, ...]] | None = None
    """For body materials that come in only some of the classes, those classes."""
    trim_materials: tuple[str, ...] | None = Field(None, min_length=1, max_length=100)
    """Plug and seat materials on offer, the standard one first, such as "316" and "alloy 6"."""
    bonnets: tuple[Bonnet, ...] | None = Field(None, min_length=1)
    """Bonnets on offer."""
    services: tuple[CatalogService, ...] | None = Field(None, min_length=1)
    """The only fluids that it is made for. "water" includes glycol solutions, but no brine."""
    end_connections: tuple[f.Label, ...] | None = Field(None, min_length=1, max_length=20)
    """End connections on offer, such as "flanged", "wafer" and "butt weld"."""
    order_code: f.Label | None = None
    """The maker's code to order by."""
    link: str | None = Field(None, pattern=r"^https?://[^\s<>\"]+$", max_length=500)
    """The web address of the maker's data sheet."""
    passage: Passage | None = None
    """What the flow passes: an open plug, ball or disk, a ported cage, or drilled holes."""
    flow_to: Literal["open", "close"] | None = None
    """The way that the flow pushes the closure."""
    balanced: bool | None = None
    """Whether the plug is pressure balanced."""
    hardened: bool | None = None
    """Whether the standard trim is hardened or hard faced."""
    alloy6: bool | None = None
    """Whether the standard trim has Alloy 6 in the flow."""
    dirty_service: bool | None = None
    """Whether a cage or drilled trim is made to pass dirt."""
    stages: Annotated[int, Field(ge=1, le=40, strict=True)] | None = None
    """Number of pressure-reducing stages."""
    last_stage_share: Annotated[Figure[f.Ratio], figure_of(f.Ratio)] | None = None
    """Share of the drop that the last stage takes."""
    last_stage_area: AreaField | None = None
    """Flow area of the last stage at full travel."""
    hole_diameter: LengthField | None = None
    """Hydraulic diameter of one hole or slot in the last stage."""
    fl: CurveField | None = None
    """Liquid pressure recovery factor."""
    xt: CurveField | None = None
    """Pressure drop ratio at which gas flow chokes."""
    fd: CurveField | None = None
    """Valve style modifier."""
    xfz: CurveField | None = None
    """Pressure ratio of the whole valve at which cavitation starts, for a 6 bar inlet."""
    kc: CurveField | None = None
    """Pressure ratio of one stage at which choking, and so erosion, starts."""
    min_cv: NumberField | None = None
    """Least Cv at which the trim may throttle."""
    rangeability: Annotated[Figure[Rangeability], figure_of(Rangeability)] | None = None
    """Rated Cv over the least at which it may throttle: 50 for 50:1."""
    max_dp: DropField | None = None
    """Highest drop, flowing or shut."""
    max_dp_by_actuator: dict[f.Label, f.PressureDifference] | None = Field(None, min_length=1)
    """The highest shutoff drop with each of the maker's actuators, by its name."""
    min_temperature: TemperatureField | None = None
    """Lowest temperature of body and trim."""
    max_temperature: TemperatureField | None = None
    """Highest temperature of body and trim."""
    seats: tuple[Seat, ...] | None = Field(None, min_length=1, max_length=20)
    """Seats on offer, the standard one first."""
    stroke: LengthField | None = None
    """Rated travel of a sliding stem."""
    stem: LengthField | None = None
    """Diameter of the stem or shaft."""
    unbalance_area: AreaField | None = None
    """Area on which the shutoff drop pushes the plug."""
    extra_thrust: ForceField | None = None
    """Further thrust, such as for a piston ring or bellows."""
    max_thrust: ForceField | None = None
    """Highest load on the stem."""
    torque_a: TorqueFactorField | None = None
    """Breakout torque is A times the shutoff drop, plus B."""
    torque_b: TorqueField | None = None
    """Breakout torque at no drop."""
    torque_c: DynamicTorque | None = None
    max_torque: TorqueField | None = None
    """Highest torque on the shaft."""
    dead_band: ShareField | None = None
    """Dead band of the assembly."""
    resolution: ShareField | None = None
    """Smallest step of travel."""
    dead_time: DurationField | None = None
    """Dead time after a step."""
    t86: DurationField | None = None
    """Time to 86.5 % of a step."""
    parameters: dict[str, dict[str, Any]] = Field(default_factory=dict)
    """The vendor section: a table for each model, by its name, that the model validates."""
    acknowledged: tuple[Acknowledgement, ...] = ()
    """Printed oddities."""

    @model_validator(mode="after")
    def _bases_are_of_keys(self) -> Self:
        for key in sorted(self.basis_of.keys() - self.model_fields_set):
            message = "this table has no such key. Give the basis where the key is written"
            raise KeyValueError(message, "basis_of", key)
        return self


Travels = Annotated[tuple[f.NonNegative, ...], Field(min_length=2, max_length=200)]


class TrimSize(Construction):
    """One size of a trim."""

    size: f.Size
    """Nominal size of the body."""
    variant: str | None = None
    """A suffix for the id, to tell apart entries of one size."""
    bore: f.Length | None = None
    """The diameter d in the equations; the size if left out."""
    outlet_size: f.Size | None = None
    """Nominal size of the outlet, where the body is larger there than at its inlet."""
    port: LengthField | None = None
    """Seat diameter."""
    travel: Travels | None = None
    """Travels of this size, where they differ from the trim's."""
    dead_angle: Annotated[f.NonNegative, Field(lt=90)] | None = None
    """With active-percent: the degrees turned before the valve starts to open."""
    cv: CurveField | None = None
    """Cv at each travel."""
    kv: CurveField | None = None
    """Kv at each travel, in place of cv."""
    rated_cv: NumberField | None = None
    """In place of a curve: Cv at full travel. The characteristic and rangeability give the rest."""
    kvs: NumberField | None = None
    """Kv at full travel, in place of rated_cv."""

    @property
    def rated(self) -> tuple[str, float]:
        """The name and value of the coefficient that stands for a curve; zero with a curve."""
        figure = self.kvs or self.rated_cv
        return "kvs" if self.kvs else "cv", figure.value if figure else 0.0


class Trim(Construction):
    """One trim, in all its sizes."""

    id: str = Field(pattern=r"\w", max_length=100)
    """The trim's part of the valve id."""
    name: str | None = None
    """The maker's name for it."""
    design: str = "standard"
    """Standard, anti-cavitation, low-noise, attenuator, or a plugin's own."""
    characteristic: str | None = None
    """Inherent characteristic, such as linear, equal-percentage or quick-opening."""
    travel_unit: TravelUnit = "percent"
    """The unit of travel. In degrees, the last travel is fully open."""
    travel: Travels = ()
    """Rising travels at which the curves are given; not needed with only rated coefficients."""
    sizes: tuple[TrimSize, ...] = Field(alias="size", min_length=1, max_length=500)


class Publication(Sourced):
    """The head of a valve or actuator catalog."""

    # What is worked out from the figures. No copy inherits a slot, so a changed one is safe.
    __slots__ = "_hash", "_valves"

    format: Literal[1]
    """Version of this file format."""
    vendor: str = Field(pattern=r"\w", max_length=100)
    """The maker."""
    series: f.Label = Field(pattern=r"\w", max_length=100)
    """The series or type."""
    title: str | None = None
    """What the series is, in a few words."""
    edition: f.Label | None = None
    """Edition or date of this catalog, which results quote."""
    source: str = Field(min_length=1)
    """The maker's document."""
    basis: f.Basis
    """The basis of every figure that does not give its own."""
    generic: bool = False
    """Whether this describes typical products, used only when asked for or when no maker's fits."""
    omitted: tuple[str, ...] = ()
    """What the source has that this catalog leaves out, and why."""

    @property
    def id(self) -> str:
        """The leading part of the id of everything in this catalog."""
        return f"{slug(self.vendor)}/{slug(self.series)}"

    @property
    def content_hash(self) -> str:
        """A hash of the figures, which comments, layout and encoding do not change."""
        if (known := getattr(self, "_hash", None)) is None:
            content = self.model_dump_json(by_alias=True, exclude_unset=True)
            known = hashlib.sha256(content.encode()).hexdigest()[:12]
            object.__setattr__(self, "_hash", known)
        return str(known)

    def __reduce__(self) -> tuple[Any, ...]:
        # The classes of `Figure[...]` have no importable name, so pickle the plain data.
        return type(self).model_validate, (self.model_dump(by_alias=True, exclude_unset=True),)


class Catalog(Publication, Construction):
    """One series of valves."""

    style: f.Style
    """Body style."""
    pressure_classes: tuple[f.PressureClass, ...] = Field(min_length=1)
    """ASME classes and PN ratings on offer, such as [150, 300, "PN 40"]."""
    body_materials: tuple[str, ...] = Field(min_length=1, max_length=100)
    """Body materials on offer, such as "WCC", "1.4408" and "PFA lined"."""
    trims: tuple[Trim, ...] = Field(alias="trim", min_length=1, max_length=500)


def size_suffixes(trim: Trim) -> list[str]:
    """Return the last part of each size's id.

    Of the curves of one size, all but the largest port add it. Of its rated coefficients, all
    but the largest add that.
    """

    def port(size: TrimSize) -> float:
        return size.port.value.si if size.port and (size.cv or size.kv) else 0.0

    def marked(
        names: list[str], measure: Callable[[TrimSize], float], mark: Callable[[TrimSize], str]
    ) -> list[str]:
        entries = list(zip(names, trim.sizes, strict=True))
        largest = dict(sorted((name, measure(size)) for name, size in entries))
        return [n + mark(size) if 0 < measure(size) < largest[n] else n for n, size in entries]

    names = [
        f"{size.size.inches:g}in" + (f"-{slug(size.variant)}" if size.variant else "")
        for size in trim.sizes
    ]
    names = marked(names, port, lambda s: f"-port{s.port.value.number:.3g}" if s.port else "")
    return marked(names, lambda size: size.rated[1], lambda size: "-{}{:g}".format(*size.rated))
