"""Asking the guides which materials suit a duty's fluid."""

from dataclasses import dataclass, replace
from enum import IntEnum
from functools import lru_cache

from valvekit.model.duties.makeup import Makeup
from valvekit.model.duties.policy import Policy, policy_with
from valvekit.model.errors import InputError, suggest
from valvekit.model.hardware.materials import BodyMaterial, built_in, fold
from valvekit.registry.materials import Advice, MaterialGuide
from valvekit.registry.registry import Registry, describe_failure
from valvekit.selection.duty.constituents import read_name


class Grade(IntEnum):
    """How a material does in a fluid, the best first."""

    SUITS = 0
    CONFIRM = 1
    NOT_RATED = 2
    OUT = 3


_GRADES = {"suits": Grade.SUITS, "confirm": Grade.CONFIRM, "out": Grade.OUT}


@lru_cache(maxsize=1024)
def _labels(names: tuple[str, ...]) -> frozenset[str]:
    """Return the labels that some names stand for. A grade stands for its whole family."""
    labels = {label for body in built_in().bodies for label in body.labels}
    spelt = (name for name in names if fold(name) not in labels)
    families = (body.family or body.kind for n in spelt for body in built_in().bodies_named(n))
    return frozenset(map(fold, (*names, *families)))


@dataclass(frozen=True, slots=True)
class Guidance:
    """What the guides say of one fluid."""

    advice: tuple[Advice, ...]
    #: The constituents that a material must be rated in.
    subjects: tuple[str, ...]
    #: Why that may not be the whole story, as a clause; empty if it is.
    gap: str
    #: Whether a guide that was to decide failed.
    failed: bool = False

    def on(self, material: BodyMaterial | None) -> tuple[Grade, Advice | None]:
        """Return a material's worst grade, and the advice behind it."""
        labels = material.labels if material else frozenset({"ALL"})
        first: dict[str, Advice] = {}
        for advice in self.advice:
            if not labels.isdisjoint(_labels(advice.materials)):
                first.setdefault(advice.about, advice)
        found: list[tuple[Grade, Advice | None]] = [
            (_GRADES[a.suitability], a) for a in first.values()
        ]
        if self.failed or any(subject not in first for subject in self.subjects):
            found.append((Grade.NOT_RATED, None))
        grade, why = max(found, key=_seriousness, default=(Grade.SUITS, None))
        # "All others are out" was not written with a material in mind that no table knows.
        return (Grade.NOT_RATED, None) if grade and not material else (grade, why)


def _seriousness(item: tuple[Grade, Advice | None]) -> tuple[Grade, bool, bool]:
    grade, advice = item
    return (
        grade,
        bool(advice and (advice.max_velocity or advice.trim)),
        bool(advice and advice.source),
    )


def deciding_guides(registry: Registry, policy: Policy) -> list[MaterialGuide]:
    """Return the guides that the policy names, in order, and then the default one."""
    known, usual = registry.models(MaterialGuide), policy_with().models.materials
    for name in policy.models.materials:
        if name not in known and name not in usual:
            cure = suggest(name, known) or "`valvekit plugin list` shows the models."
            raise InputError(f'policy, models: there is no material guide "{name}". {cure}')
    names = dict.fromkeys((*reversed(policy.models.decide), *policy.models.materials, *usual))
    return [known[name] for name in names if name in known]


def checked_advice(advice: Advice) -> Advice:
    """Hold a guide's advice to the contract."""
    if advice.suitability not in _GRADES or isinstance(advice.materials, str):
        raise ValueError(f"its advice needs a tuple of materials, and one of {', '.join(_GRADES)}")
    return (
        advice
        if type(advice.materials) is tuple
        else replace(advice, materials=(*advice.materials,))
    )


def guidance_on(makeup: Makeup, registry: Registry, policy: Policy) -> tuple[Guidance, list[str]]:
    """Return what the guides say of a fluid, and a warning for each that failed."""
    advice: list[Advice] = []
    subjects = dict.fromkeys(part.name for part in makeup.constituents)
    guides, warnings = deciding_guides(registry, policy), []
    for guide in guides:
        try:
            said = list(map(checked_advice, guide.advise(makeup)))
        except (Exception, SystemExit) as error:
            owner, why = registry.owner(guide), describe_failure(error)
            warnings.append(f'Model "{guide.name}" of plugin "{owner}" failed: {why}.')
            registry.report(warnings[-1], error)
            continue
        advice += said
        if own := [a for a in said if a.about and a.about not in subjects]:
            # What a guide says of "cooling water" also answers for the water in it.
            advice += (
                replace(a, about=part) for a in own for part in read_name(a.about).substances
            )
            subjects |= dict.fromkeys(a.about for a in own)
            makeup = replace(makeup, unknown=())
    if not guides:
        return Guidance((), (), "no material guide is loaded"), warnings
    named = " and ".join(f'"{part}"' for part in makeup.unknown if part)
    gap = f"{named} is not in the material guide" if named else "the fluid is not named"
    return Guidance(
        tuple(advice), tuple(subjects), gap * bool(makeup.unknown), bool(warnings)
    ), warnings
