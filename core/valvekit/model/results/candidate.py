"""One valve's result. Attribute names are the JSON keys; a figure that does not exist is None."""

from collections.abc import Mapping
from dataclasses import dataclass

from valvekit.model.results.actuator_choice import ActuatorChoice
from valvekit.model.results.findings import Finding, Verdict
from valvekit.model.units.display import figure
from valvekit.model.units.fields import Basis


@dataclass(frozen=True, slots=True, kw_only=True)
class PointResult:
    """One valve at one operating point."""

    name: str
    #: None only where no Cv can pass the flow between these reducers.
    cv_required: float | None
    kv_required: float | None
    #: None where the valve cannot pass the flow.
    travel_percent: float | None
    travel_degrees: float | None
    choked: bool
    #: turbulent, viscous, cavitating, flashing, gas or two-phase.
    regime: str
    #: By the deciding model, after the insulation and distance that the case states.
    noise_dba: float | None
    noise_by_model: Mapping[str, float | None]
    #: Each damage model's own figure; `Selection.models` says what it is.
    damage_by_model: Mapping[str, float | None]
    outlet_velocity_m_s: float | None
    outlet_mach: float | None
    outlet_temperature_k: float | None
    outlet_vapor_fraction: float | None
    choked_dp_pa: float | None
    fl: float | None
    xt: float | None
    fd: float | None
    fp: float | None
    xf: float | None
    #: xFz and Kc of the whole valve, so that they compare with `xf`; xFz at this inlet pressure.
    xfz: float | None
    kc: float | None
    sigma: float | None
    reynolds: float | None
    reynolds_factor: float | None


@dataclass(frozen=True, slots=True)
class Gain:
    """Installed gain, d(flow/largest flow)/d(relative travel), from smallest to largest flow."""

    min: float
    max: float
    ratio: float | None
    #: Further flow at full travel, in percent of the largest flow.
    reserve_percent: float | None
    #: Flow at full travel over the least flow that the valve controls.
    turndown: float | None
    #: Worst change of flow, in percent of the largest, for 1 % of travel.
    flow_error_percent: float


@dataclass(frozen=True, slots=True)
class Leakage:
    """The seat, and what FCI 70-2 lets it leak."""

    seat: str
    leakage_class: str
    basis: Basis
    #: Of water at the shutoff drop for classes II to V; of air at 3.4 bar for class VI.
    allowed_m3_s: float | None
    medium: str
    #: Metal or soft.
    kind: str = "metal"


@dataclass(frozen=True, slots=True)
class ScoreTerm:
    """One deduction from a score of 100."""

    name: str
    points: float
    reason: str


@dataclass(frozen=True, kw_only=True)
class Candidate:
    """One valve, sized and judged for one duty."""

    id: str
    #: 1 is best. Rejected valves come last, the nearest miss first.
    rank: int
    verdict: Verdict
    #: 100 less the `score_terms`; None if rejected.
    score: float | None
    #: That of the Cv curve.
    basis: Basis
    vendor: str
    series: str
    trim: str
    style: str
    design: str
    characteristic: str | None
    stages: int
    size_in: float
    port_m: float
    rated_cv: float
    #: The ASME class; None for a PN body.
    pressure_class: int | None
    body_material: str | None
    packing: str | None
    leakage: Leakage | None
    gain: Gain | None
    actuator: ActuatorChoice | None
    #: The neutral index, or a price where the policy has a price list.
    cost: float
    source: str
    #: The basis of each figure used, by its catalog key.
    factor_basis: Mapping[str, Basis]
    #: What was assumed for this valve alone.
    assumptions: tuple[str, ...]
    score_terms: tuple[ScoreTerm, ...]
    #: Worst first.
    findings: tuple[Finding, ...]
    points: tuple[PointResult, ...]
    #: Such as "class 300" or "PN 40".
    pressure_rating: str | None = None
    #: Why the body is of that material, as a clause.
    body_reason: str | None = None
    #: What the plug and seat must be, such as "hardened", and why.
    trim_material: str | None = None
    #: Plain, extension, cryogenic or bellows.
    bonnet: str | None = None
    #: The first of the maker's own actuators whose printed drop limit holds the shutoff drop.
    listed_actuator: str | None = None
    end_connections: tuple[str, ...] = ()
    order_code: str | None = None
    link: str | None = None
    #: Questions for the maker: what the verdict assumes and the catalog does not state.
    to_confirm: tuple[str, ...] = ()

    @property
    def adverse(self) -> tuple[Finding, ...]:
        """The cautions and rejections."""
        return tuple(finding for finding in self.findings if finding.severity != "info")

    def __repr__(self) -> str:
        score = "" if self.score is None else f", score {self.score:.1f}"
        body = " ".join(filter(None, (self.pressure_rating, self.body_material)))
        built = ", ".join(filter(None, (self.style, body, f"rated Cv {figure(self.rated_cv)}")))
        codes = ", ".join(dict.fromkeys(finding.code for finding in self.adverse))
        return f"<Candidate {self.id}: {self.verdict}{score}; {built}{codes and f'; {codes}'}>"
