"""How one valve would be built, in words."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from valvekit.model.hardware.evidence import is_proven
from valvekit.model.hardware.packing import Packing
from valvekit.model.hardware.ratings import as_class, flange_name, stand_in_note
from valvekit.model.hardware.valve import Valve, ValveSeat
from valvekit.model.results.findings import Rule
from valvekit.model.units.display import show
from valvekit.registry.materials import Advice
from valvekit.registry.registry import Registry
from valvekit.registry.table import ValveTable
from valvekit.selection.construction.bonnet import BONNETS, packing_for
from valvekit.selection.construction.offers import Casting, known_materials, offers_of
from valvekit.selection.construction.trim import HARD_FOR, listed_trims, stands
from valvekit.selection.duty.specification import Specification
from valvekit.selection.duty.suitability import Grade
from valvekit.selection.judging.rules import body, closure
from valvekit.selection.ranking.figures import ValveFigures

_ALLOYS = frozenset({"DUPLEX", "NICKELALLOY", "TITANIUM", "6MO", "COPPERALLOY"})
_OF_BODY = frozenset(rule for rule in vars(body).values() if isinstance(rule, Rule))


@dataclass(frozen=True)
class BuiltValve:
    """One valve's body, seat, trim, bonnet and packing for one duty."""

    valve: Valve
    spec: Specification
    figures: ValveFigures[Any]
    table: ValveTable
    registry: Registry

    @cached_property
    def casting(self) -> Casting | None:
        """``None`` if no body holds the duty."""
        if self.figures.body is None:
            return None
        casting = offers_of(self.table, self.registry).castings[int(self.figures.body)]
        return casting._replace(
            name=casting.name or self.spec.duty.case.require.body_material or ""
        )

    @property
    def seat(self) -> ValveSeat:
        return self.valve.seats[int(self.figures.seat)]

    @cached_property
    def packing(self) -> Packing | None:
        return packing_for(self.spec, BONNETS[int(self.figures.bonnet)])

    @property
    def stem_class(self) -> int:
        """The class by which packing friction is looked up."""
        return round(as_class(self.casting.flange if self.casting else self.valve.flanges[-1]))

    @cached_property
    def _advice(self) -> tuple[Grade, Advice | None]:
        return self.spec.guidance.on(self.casting and self.casting.material)

    def _why(self) -> str:
        """Return the guide's reason, with whose word it is."""
        advice, units = self._advice[1], self.spec.duty.units
        if not advice:
            return "the guide does not rate it in this fluid"
        slow = advice.max_velocity and f", under {show(advice.max_velocity, 'velocity', units)}"
        return f"{advice.reason}{slow or ''} ({advice.source or 'usual practice'})"

    def body_reason(self) -> str:
        """Say why the body is of its material."""
        guidance, grade = self.spec.guidance, self._advice[0]
        if required := self.spec.duty.case.require.body_material:
            named = known_materials(self.registry).bodies_named(required)
            same = not named or (self.casting and self.casting.material in named)
            asked = "as required" if same else f"in place of the {required} that is required"
            if grade == Grade.OUT:
                return f"{asked}, but unsuited: {self._why()}"
            return f"{asked}; corrosion is not judged, as {guidance.gap}" if guidance.gap else asked
        unjudged = guidance.gap and f"chosen for pressure and temperature only, as {guidance.gap}"
        if grade != Grade.SUITS:
            doubt = f"{'unsuited' if grade == Grade.OUT else 'to be confirmed'}: {self._why()}"
            return f"{doubt}; otherwise {unjudged}" if unjudged else doubt
        if unjudged:
            return unjudged
        steel_grade, against_steel = guidance.on(
            offers_of(self.table, self.registry).castings[0].material
        )
        cheapest = "the cheapest on offer that holds the duty"
        if steel_grade != Grade.OUT or not against_steel:
            return f"{cheapest}, and {self._why()}"
        if against_steel.reason == getattr(self._advice[1], "reason", ""):
            return f"{cheapest} and suits the fluid; not carbon steel, as {self._why()}"
        return f"{cheapest}, and {self._why()}; not carbon steel, as {against_steel.reason}"

    def trim_material(self) -> str:
        """Say what the plug and seat must be made of."""
        advice, material = self._advice[1], self.casting and self.casting.material
        labels = material.labels if material else frozenset()
        hard_for = self.figures.hard_for
        listed = listed_trims(self.valve, self.registry)
        usable = [
            name
            for name, trim in listed
            if is_proven(self.valve, "trim_materials")
            and (not trim or stands(trim, self.spec))
            and (hard_for is None or (trim and trim.hard))
            # Whoever pays for a stainless body wants no less of its trim.
            and not (trim and trim.chrome_steel and "STAINLESSSTEEL" in labels and hard_for is None)
        ]
        needs = []
        if advice and advice.trim:
            needs.append(advice.trim)
        elif "LINED" in labels:
            needs.append("lined or as resistant as the lining")
        elif labels & _ALLOYS or ("STAINLESSSTEEL" in labels and not usable):
            needs.append("as resistant as the body")
        elif usable:
            needs.append(usable[0])
        elif listed and hard_for is None and is_proven(self.valve, "trim_materials"):
            needs.append("to be confirmed, as none that is listed stands this service")
        if hard_for is not None:
            needs.append(f"hardened or hard faced, for {HARD_FOR[int(hard_for)]}")
        if "sour" in self.spec.makeup.conditions:
            needs.append("to ISO 15156")
        return ", ".join(needs) or "the maker's standard"

    def listed_actuator(self) -> str | None:
        shutoff = self.spec.design.shutoff_dp_pa
        return next(
            (name for name, most in self.valve.max_dp_by_actuator if shutoff <= most + 1), None
        )

    def assumptions(self) -> list[str]:
        casting = self.casting
        note = casting and casting.material and stand_in_note(casting.material, casting.flange)
        notes, least = [note] if note else [], self.spec.duty.case.require.pressure_class
        alike = casting and least and isinstance(casting.flange, str) == isinstance(least, str)
        if casting and least and alike and as_class(casting.flange) > as_class(least):
            notes.append(
                f"The body is {flange_name(casting.flange)}, as it cannot be had in "
                f"{flange_name(least)} for this duty. Check that it mates with the line's flanges."
            )
        return notes

    def detail(self, rule: Rule) -> str:
        """Return what a rule on the build leaves to be said of each valve."""
        if rule in (closure.SEAT_KIND, closure.SOFT_SEAT, closure.SEAT_UNPROVEN):
            return self._of_seat(rule)
        if rule not in _OF_BODY or not (casting := self.casting):
            return ""
        flange, required = flange_name(casting.flange), self.spec.duty.case.require.body_material
        if rule in (body.UNSUITED, body.TO_CONFIRM):
            # A body that is out only for its velocity is allowed by its advice, at a lower one.
            return f"{casting.name}; {self._why()}"
        if rule == body.FLUID_UNKNOWN:
            return self.spec.guidance.gap
        if rule == body.GRADE_ASSUMED and required and required != casting.name:
            return f"{casting.name}, for the {required} that is required"
        if rule == body.GRADE_ASSUMED and casting.material and "lined" in casting.material.groups:
            return f"{casting.name} (the maker's data here does not say which lining it has)"
        if rule in (body.OTHER_FLANGE, body.LIKELY_OTHER_FLANGE, body.CLASS_UNPROVEN):
            return flange
        return f"{flange} {casting.name}" if rule == body.UNRATED else casting.name

    def _of_seat(self, rule: Rule) -> str:
        require, design, units = self.spec.duty.case.require, self.spec.design, self.spec.duty.units
        service = self.spec.metal_seat_for or "cavitation"
        if rule == closure.SOFT_SEAT:
            return service
        if rule == closure.SEAT_KIND:
            return f"{require.seat}, as required" if require.seat else f"metal, as {service} needs"
        tight = f" that meets class {require.leakage_class}" if require.leakage_class else ""
        ends = dict.fromkeys(filter(None, (design.lowest_temperature_k, design.temperature_k)))
        at = " to ".join(dict.fromkeys(show(end, "temperature", units) for end in ends))
        drop = show(design.shutoff_dp_pa, "pressure difference", units)
        return f"a {self.seat.kind} seat{tight} at {drop}{f' and {at}' if at else ''}"
