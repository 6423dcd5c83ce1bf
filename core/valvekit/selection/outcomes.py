"""From an outcome to the `Selection` that a caller holds."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache
from importlib import metadata
from typing import Any, overload

import numpy as np

from valvekit.model.candidate import Candidate
from valvekit.model.duty import Method
from valvekit.model.findings import Finding, Rule
from valvekit.model.selection import CatalogInfo, Provenance, Selection
from valvekit.registry.models import TrimDesign
from valvekit.registry.registry import Registry
from valvekit.registry.table import ValveTable
from valvekit.selection.brief import Brief
from valvekit.selection.describe import Describer
from valvekit.selection.ranking import Entrants, Outcome, Ranker
from valvekit.selection.record import record_of
from valvekit.selection.rules.gain import gain_flags
from valvekit.selection.scoring import score

RESISTANCE_AT_RISK = Rule(
    "resistance-at-risk",
    "The fixed resistance after the valve has a fault of its own: {detail}",
    "Give it a smaller share of the drop, or more holes.",
)

TURBULENT = Method("Turbulent sizing", "IEC 60534-2-1", "agrees with printed examples")
VISCOUS = Method(
    "Reynolds factor, where the valve Reynolds number is under 10,000",
    "IEC 60534-2-1:2011, annex A, with the rated Cv in n for a full trim",
    "reduced trim agrees with one printed example; full trim and the gas blend are unverified",
)
TWO_PHASE = Method(
    "Two-phase sizing by effective specific volume",
    "no part of IEC 60534-2-1",
    "an estimate: it meets the single-phase results at both ends, but no worked example was found",
)


class Candidates(Sequence[Candidate]):
    """A duty's candidates, each built when it is first read."""

    def __init__(self, describer: Describer, outcome: Outcome, built: dict[Any, Candidate]) -> None:
        self._describer, self._rows, self._ranks = describer, outcome.rows, outcome.ranks
        #: Shared by the selections of a batch, and kept small, so that they do not fill memory.
        self._built, self._key = built, object()

    def __len__(self) -> int:
        return len(self._rows)

    @overload
    def __getitem__(self, index: int) -> Candidate: ...

    @overload
    def __getitem__(self, index: slice) -> list[Candidate]: ...

    def __getitem__(self, index: int | slice) -> Candidate | list[Candidate]:
        if isinstance(index, slice):
            return [self[place] for place in range(len(self))[index]]
        row = int(self._rows[index])
        if (candidate := self._built.get((self._key, row))) is None:
            if len(self._built) > 2000:
                self._built.clear()
            candidate = self._describer.candidate(row, int(self._ranks[index]))
            self._built[self._key, row] = candidate
        return candidate

    def __iter__(self) -> Iterator[Candidate]:
        return map(self.__getitem__, range(len(self)))

    def __reduce__(self) -> tuple[Any, ...]:
        return tuple, (list(self),)

    def __repr__(self) -> str:
        return f"<{len(self)} candidates>"


@cache
def version() -> str:
    """Return valvekit's own version."""
    return metadata.version("valvekit")


def _resistance(brief: Brief, registry: Registry) -> Candidate | None:
    """Judge a fixed resistance as a valve that is sized for its own share of the drop."""
    if (device := brief.duty.device) is None:
        return None
    own = replace(brief, duty=replace(brief.duty, points=device.points), system="it is fixed")
    table, first = ValveTable([device.valve], registry.models(TrimDesign)), np.zeros(1, np.intp)
    models = brief.policy.models
    decide = tuple(name for name in models.decide if not registry.model(name).vendor)
    universal = models.model_copy(update={"decide": decide})
    own = replace(own, policy=brief.policy.model_copy(update={"models": universal}))
    assessment = Ranker([own], table, registry, Entrants(first, first[:0])).assessment(first, first)
    assessment.judge_flow(in_full=True)
    list(gain_flags(assessment.sheet, np.zeros(1, dtype=bool)))
    record = record_of(assessment, score(assessment))
    candidate = Describer(record, own, table, registry, (), fixed=True).candidate(0, 1)
    return replace(candidate, id=device.kind, rated_cv=device.cv, assumptions=())


def _methods(outcome: Outcome) -> tuple[Method, ...]:
    duty, points = outcome.brief.duty, outcome.record.points
    methods = [TURBULENT]
    if (points.values[outcome.rows, :, points.names.index("reynolds_factor")] < 1).any():
        methods.append(VISCOUS)
    if any(point.phase == "two-phase" for point in duty.points):
        methods.append(TWO_PHASE)
    return (*methods, *duty.methods)


class Assembler:
    """Makes the selections of one call."""

    def __init__(self, registry: Registry, table: ValveTable, entrants: Entrants) -> None:
        self.registry, self.table, self.entrants = registry, table, entrants
        self._built: dict[Any, Candidate] = {}
        self._ids = table.cached("ids", lambda: table.column("id").astype(object))
        self._provenance = cache(self._name_sources)

    def _name_sources(self, with_fallback: bool) -> Provenance:
        valves = self.entrants.valves
        if with_fallback:
            valves = np.concatenate([valves, self.entrants.fallback])
        used = set(self.table.column("catalog")[valves].tolist())
        registry = self.registry
        catalogs = [c for c in registry.catalogs if c.id in used] + list(registry.actuator_catalogs)
        return Provenance(
            version(),
            {plugin.name: plugin.version for plugin in registry.plugins if not plugin.failure},
            tuple(CatalogInfo(c.id, c.edition, c.content_hash, c.source) for c in catalogs),
        )

    def selection(self, outcome: Outcome) -> Selection:
        """Give an outcome its candidates and its sources."""
        brief, duty = outcome.brief, outcome.brief.duty
        resistance = _resistance(brief, self.registry)
        findings: tuple[Finding, ...] = outcome.findings
        if resistance and resistance.adverse:
            worst = resistance.adverse[0]
            at_risk = RESISTANCE_AT_RISK.finding(
                "caution", duty.units, point=worst.point, detail=worst.message
            )
            findings = (*findings, at_risk)
        describer = Describer(outcome.record, brief, self.table, self.registry, findings)
        ids = self._ids[outcome.record.valve[outcome.rows]].tolist()
        return Selection(
            case=duty.case,
            policy=brief.policy,
            units=duty.units,
            fluid=duty.fluid,
            conditions=duty.points,
            design=brief.design,
            candidates=Candidates(describer, outcome, self._built),
            ranking=tuple(zip(ids, (outcome.ranks <= outcome.accepted).tolist(), strict=True)),
            accepted=outcome.accepted,
            rejected=outcome.rejected,
            assumptions=brief.assumptions,
            findings=findings,
            warnings=(*self.registry.warnings, *duty.warnings, *outcome.warnings),
            methods=_methods(outcome),
            models=outcome.models,
            provenance=self._provenance(outcome.used_fallback),
            resistance=resistance,
            spray=duty.spray,
        )
