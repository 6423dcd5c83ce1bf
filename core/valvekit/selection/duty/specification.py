"""What a duty asks of any valve: design conditions, materials and the system curve."""

from dataclasses import dataclass, replace
from operator import attrgetter

from valvekit.model.duties.case import Case
from valvekit.model.duties.duty import Duty, PointState
from valvekit.model.duties.makeup import Makeup
from valvekit.model.duties.policy import Limits, Policy
from valvekit.model.hardware.ids import id_cure
from valvekit.model.hardware.materials import built_in
from valvekit.model.results.findings import Finding, Rule
from valvekit.model.results.selection import Design
from valvekit.model.results.sources import WORKSHOP
from valvekit.model.units.display import show
from valvekit.model.units.fields import FailAction
from valvekit.registry.registry import Registry
from valvekit.selection.duty.makeup import hazard_findings, makeup_of
from valvekit.selection.duty.suitability import Guidance, guidance_on

#: With one point and an authority, gain is judged down to this share of its flow.
_AUTHORITY_TURNDOWN = 0.2
#: Flows closer than this say too little about how the pressures follow the flow.
_LEAST_SPREAD = 0.95

BELOW_OPERATING = Rule(
    "design-below-operating",
    "The stated {detail} is below an operating point's, so the operating value is used.",
    "Check [require].",
)
COLD_OUTLET = Rule(
    "cold-outlet",
    "The outlet falls to {value}, below carbon steel's limit of {limit}. The body allows for it.",
    "Check the downstream pipe's material too, or heat the fluid first.",
    WORKSHOP,
    "temperature",
)
SELECTED_UNKNOWN = Rule(
    "selected-not-judged",
    "The selected valve is not judged: {detail}",
    "Correct the id, or give its catalog with --catalog.",
    judged=False,
)
NO_FLOW = Rule(
    "no-flow",
    "Every point is closed, so only the mechanical fit is judged.",
    "Add a point with a flow.",
    judged=False,
)


@dataclass(frozen=True, slots=True)
class SystemCurve:
    """The two points through which p1 and p2 are fitted as a + b·flow²."""

    low: PointState
    high: PointState
    #: Their places among the duty's points; none for a low point made from the authority.
    low_index: int | None
    high_index: int


@dataclass(frozen=True, slots=True)
class Specification:
    """A duty, with everything else that is the same for every valve."""

    duty: Duty
    policy: Policy
    design: Design
    design_pressure_stated: bool
    makeup: Makeup
    guidance: Guidance
    #: What in the service wears a soft seat out, if anything does whatever the valve.
    metal_seat_for: str
    air_supply: float
    fail_action: FailAction
    #: Or why there is none.
    system: SystemCurve | str
    assumptions: tuple[str, ...]
    findings: tuple[Finding, ...]


class _Notes:
    """Collects what had to be assumed, and what is amiss."""

    def __init__(self, duty: Duty) -> None:
        self.units = duty.units
        self.assumptions = list(duty.assumptions)
        self.findings = list(duty.findings)

    def at_least(self, name: str, kind: str, stated: float | None, found: float, why: str) -> float:
        if stated is None:
            self.assumptions.append(f"The {name} is {show(found, kind, self.units)}, {why}.")
        elif stated < found - 1e-6 * abs(found):
            self.findings.append(BELOW_OPERATING.finding("caution", self.units, detail=name))
        return found if stated is None else max(stated, found)


def _stated_pressure(case: Case) -> float | None:
    """Return the design pressure as gauge. A vacuum says nothing of the highest pressure."""
    stated = case.require.design_pressure
    gauge = case.absolute(stated, bare="gauge") - case.atmosphere if stated else -1.0
    return gauge if gauge >= 0 else None


def _design(duty: Duty, policy: Policy, notes: _Notes) -> Design:
    case, require = duty.case, duty.case.require
    inlet = max(point.p1 for point in duty.points) - case.atmosphere
    gauge = _stated_pressure(case)
    if require.design_pressure and gauge is None:
        notes.assumptions.append("The body is for vacuum, which any rated body holds.")
        inlet = max(inlet, 0.0)
    highest = "the highest of the points"
    pressure = notes.at_least("design pressure", "gauge pressure", gauge, inlet, highest)
    # Shut, the valve takes a fixed resistance's share of the drop as well.
    drop = max(p1 - p2 for p1, p2 in map(case.pressures, range(len(case.points))))
    given, why = require.shutoff_dp, "the largest drop of the points"
    if not given and inlet > drop:
        drop, why = inlet, "from the highest inlet pressure with no back pressure"
    shutoff = notes.at_least(
        "shutoff drop", "pressure difference", given.si if given else None, drop, why
    )
    hottest, coldest = _temperatures(duty, notes)
    if lowest := require.lowest_design_temperature:
        coldest = min(lowest.si, coldest or lowest.si)
    return Design(
        pressure,
        hottest,
        coldest,
        shutoff_dp_pa=shutoff,
        noise_limit_dba=(require.noise or policy.limits.noise).si,
    )


def _temperatures(duty: Duty, notes: _Notes) -> tuple[float | None, float | None]:
    stated = duty.case.require.design_temperature
    inlet = [point.temperature for point in duty.points if point.temperature]
    if not inlet:
        return (stated.si, stated.si) if stated else (None, None)
    outlet = [p.outlet_temperature for p in duty.points if p.outlet_temperature and p.mass_flow]
    lowest = min(inlet + outlet)
    if lowest < (limit := built_in().bodies_named("WCB")[0].lowest.si) <= min(inlet):
        notes.findings.append(COLD_OUTLET.finding("caution", duty.units, value=lowest, limit=limit))
    if stated and stated.si <= min(lowest, 273.15):
        return max(inlet), stated.si  # in cold service, the design temperature is the lowest
    why = "the highest of the points"
    name = "design temperature"
    return notes.at_least(
        name, "temperature", stated.si if stated else None, max(inlet), why
    ), lowest


def _metal_seat_for(duty: Duty, makeup: Makeup, design: Design, limits: Limits) -> str:
    choked = (p for p in duty.points if p.mass_flow and p.gas_fraction and p.p2 < p.p1 / 2)
    reasons = {
        "steam": makeup.steam,
        "slurry": "slurry" in makeup.conditions,
        "pulp": "pulp" in makeup.conditions,
        "flashing": makeup.flashing,
        "a choked gas at a high drop": any(p.dp > limits.soft_seat_choked_dp.si for p in choked),
        "this heat": (design.temperature_k or 0.0) > limits.soft_seat_temperature.si,
    }
    return next((reason for reason, holds in reasons.items() if holds), "")


def _from_authority(point: PointState, authority: float) -> PointState:
    load = _AUTHORITY_TURNDOWN**2
    p1 = point.p2 + point.dp / authority * (1 - (1 - authority) * load)
    density = point.gas_density and point.gas_density * p1 / point.p1
    return replace(
        point, mass_flow=point.mass_flow * _AUTHORITY_TURNDOWN, p1=p1, gas_density=density
    )


def _system(duty: Duty, policy: Policy, notes: _Notes) -> SystemCurve | str:
    flowing = sorted(
        (p for p in duty.points if p.mass_flow), key=attrgetter("mass_flow", "p1", "p2")
    )
    authority = duty.case.system.authority
    if len(flowing) == 1 and authority:
        notes.assumptions.append(
            "Gain is judged from a fifth of the flow up to the whole of it, with the system's "
            "losses all upstream of the valve."
        )
        low = _from_authority(flowing[0], authority)
        return SystemCurve(low, flowing[0], None, duty.points.index(flowing[0]))
    if len(flowing) < 2:
        return "there is only one flowing point, and no authority under [system]"
    low, high = flowing[0], flowing[-1]
    if not _on_one_curve(flowing, policy.limits.system_fit.si):
        return "the points fit no curve a + b·flow², so they are taken as separate duties"
    return SystemCurve(low, high, duty.points.index(low), duty.points.index(high))


def _on_one_curve(points: list[PointState], tolerance: float) -> bool:
    low, high = points[0], points[-1]
    # In one system of pumps and pipes, more flow never leaves the valve more drop.
    if low.mass_flow > _LEAST_SPREAD * high.mass_flow or high.dp > (1 + tolerance) * low.dp:
        return False
    for point in points:
        along = (point.mass_flow**2 - low.mass_flow**2) / (high.mass_flow**2 - low.mass_flow**2)
        p1, dp = low.p1 + along * (high.p1 - low.p1), low.dp + along * (high.dp - low.dp)
        off = max(abs(p1 / point.p1 - 1), abs(dp / point.dp - 1))
        if point.phase != high.phase or off > tolerance:
            return False
    return True


def _unknown(valve: str, registry: Registry) -> str:
    return f'no catalog has "{valve}". {id_cure(valve, registry.table.index)}'


def specify(duty: Duty, policy: Policy, registry: Registry) -> Specification:
    """Work out what a duty asks of a valve, and list what that had to assume."""
    notes, case, require = _Notes(duty), duty.case, duty.case.require
    design = _design(duty, policy, notes)
    supply = case.absolute(require.air_supply or policy.actuator.air_supply, bare="gauge")
    supply -= case.atmosphere
    if supply <= 0:
        raise case.error("this is not above the atmosphere. Check it.", "require", "air_supply")
    fail_action = require.fail_action or policy.actuator.fail_action
    if not require.air_supply:
        notes.assumptions.append(f"The air supply is {show(supply, 'gauge pressure', duty.units)}.")
    if not require.fail_action:
        notes.assumptions.append(f"The fail action is {fail_action}.")
    for key in ("design_pressure", "air_supply"):
        if (stated := getattr(require, key)) and not stated.sense:
            notes.assumptions.append(f'The {key.replace("_", " ")} "{stated}" is gauge.')
    if not any(point.mass_flow for point in duty.points):
        notes.findings.append(NO_FLOW.finding("caution", duty.units))
    system = _system(duty, policy, notes)
    if case.selected and not registry.has_valve(case.selected):
        notes.findings.append(
            SELECTED_UNKNOWN.finding(
                "caution", duty.units, detail=_unknown(case.selected, registry)
            )
        )
    makeup = makeup_of(duty, policy.limits)
    guidance, failures = guidance_on(makeup, registry, policy)
    implied = makeup.conditions.difference(require.conditions)
    notes.assumptions += (
        f"By its name, the fluid is a {kind}." for kind in ("slurry", "pulp") if kind in implied
    )
    return Specification(
        duty=replace(duty, warnings=(*duty.warnings, *failures)) if failures else duty,
        policy=policy,
        design=design,
        design_pressure_stated=_stated_pressure(case) is not None,
        makeup=makeup,
        guidance=guidance,
        metal_seat_for=_metal_seat_for(duty, makeup, design, policy.limits),
        air_supply=supply,
        fail_action=fail_action,
        system=system,
        assumptions=tuple(notes.assumptions),
        findings=(*notes.findings, *hazard_findings(makeup, duty.units)),
    )
