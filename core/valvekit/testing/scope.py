"""Checking that a plugin neither claims nor changes another vendor's valves."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, field, fields, replace

from valvekit.model.duties.case import Case
from valvekit.model.duties.policy import policy_with
from valvekit.model.hardware.catalog import slug
from valvekit.model.results.candidate import Candidate
from valvekit.registry.loading import Supply
from valvekit.registry.models import Model
from valvekit.registry.registry import LOCAL, Registry
from valvekit.selection.single import select
from valvekit.testing.report import Log

_Key = tuple[int, str]


@dataclass
class Results:
    """Results by the case's number and the valve's id."""

    #: Whether each valve fits, in the order of the ranking.
    fits: dict[_Key, bool] = field(default_factory=dict)
    candidates: dict[_Key, Candidate] = field(default_factory=dict)


def subject_of(supply: Supply) -> str:
    """Return a model's name or a catalog's id."""
    return supply.name if isinstance(supply, Model) else supply.id


def check_claims(supplies: Iterable[Supply], others: Registry, log: Log) -> None:
    """Refuse a model or catalog in the name of a vendor whose valves another plugin supplies."""
    owners = {slug(c.vendor): others.owner(c) for c in others.catalogs if others.owner(c) != LOCAL}
    for supply in supplies:
        if owner := owners.get(slug(supply.vendor or "")):
            message = (
                f'it speaks for {supply.vendor}, whose valves are those of plugin "{owner}". Give '
                "your own vendor's name"
            )
            log.breach("scope", subject_of(supply), message)


def decides_by_default(names: Collection[str]) -> bool:
    """Whether the default policy names any of these, so that every valve's figures need them."""
    usual = policy_with().models
    return not {usual.gas_noise, usual.liquid_noise, usual.erosion}.isdisjoint(names)


def results_of(registry: Registry, cases: Iterable[Case]) -> Results:
    """Return every valve's result for each case, less what is said of the field as a whole."""
    results = Results()
    for number, case in enumerate(cases if registry.valves else ()):
        selection = select(case, registry)
        for candidate, (valve, fits) in zip(selection.candidates, selection.ranking, strict=True):
            key = number, valve
            results.fits[key] = fits
            own = tuple(found for found in candidate.findings if found not in selection.findings)
            results.candidates[key] = replace(candidate, rank=0, verdict="ok", findings=own)
    return results


def _without(candidate: Candidate, names: Collection[str]) -> Candidate:
    """Drop what these models only show."""
    points = tuple(
        replace(
            point,
            noise_by_model={n: v for n, v in point.noise_by_model.items() if n not in names},
            damage_by_model={n: v for n, v in point.damage_by_model.items() if n not in names},
        )
        for point in candidate.points
    )
    findings = tuple(f for f in candidate.findings if f.severity != "info" or f.model not in names)
    return replace(candidate, points=points, findings=findings)


def check_others(
    plugin: str, names: Collection[str], before: Results, after: Results, log: Log
) -> None:
    """Compare the other valves' results without the plugin and with it."""
    common = [key for key in before.fits if key in after.fits]
    log.tried["other vendors"] = f"{len(common)} results are the same with it and without"
    for key in filter(after.candidates.__contains__, before.candidates):
        old, new = _without(before.candidates[key], names), _without(after.candidates[key], names)
        if changed := [f.name for f in fields(old) if getattr(old, f.name) != getattr(new, f.name)]:
            message = f"loading {plugin} changes the {', '.join(changed)} of {old.id}"
            log.breach("scope", "other vendors", message)
            return
    for was, now in zip(common, (key for key in after.fits if key in before.fits), strict=True):
        if was != now or before.fits[was] != after.fits[was]:
            log.breach("scope", "other vendors", f"loading {plugin} changes the rank of {was[1]}")
            return
