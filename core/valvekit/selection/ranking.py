"""Ranking valves for a block of duties."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from valvekit.model.arrays import Bools, Ints
from valvekit.model.findings import Finding, Rule
from valvekit.model.selection import ModelInfo, shortlisted
from valvekit.registry.registry import Registry
from valvekit.registry.table import ValveTable
from valvekit.selection.assessment import Assessment
from valvekit.selection.block import Block
from valvekit.selection.brief import Brief, SystemCurve
from valvekit.selection.fit import fit_of
from valvekit.selection.lineup import describe_models, lineup_of, makers_of
from valvekit.selection.record import Record, record_of
from valvekit.selection.rules.gain import GAIN_RULES, SYSTEM_AT_FAULT
from valvekit.selection.runner import Runner
from valvekit.selection.scoring import score
from valvekit.selection.sheet import Sheet

GENERIC_ONLY = Rule(
    "generic-only",
    "No maker's valve in the catalogs fits. These are typical valves, not products.",
    "Ask makers to quote on this duty, or add their catalogs.",
)


@dataclass(frozen=True)
class Entrants:
    """The valves that take part, as indices into a table."""

    valves: Ints
    #: Those that join in only for a duty that none of the others fits.
    fallback: Ints


@dataclass(frozen=True)
class Outcome:
    """One duty's ranking, as plain data that can come back from another process."""

    brief: Brief
    record: Record
    #: The rows of the record that are kept, best first, and their ranks.
    rows: Ints
    ranks: Ints
    accepted: int
    rejected: dict[str, int]
    findings: tuple[Finding, ...]
    warnings: tuple[str, ...]
    models: tuple[ModelInfo, ...]
    used_fallback: bool


@dataclass
class _Standing:
    """One duty's valves in order, with the count of the rest."""

    valves: Ints
    accepted: int
    rejected: Counter[str]
    gain_is_met: bool
    used_fallback: bool = False


class Ranker:
    """Ranks valves for duties that share a block."""

    def __init__(
        self, briefs: Sequence[Brief], table: ValveTable, registry: Registry, entrants: Entrants
    ) -> None:
        self.block, self.entrants = Block(briefs, table), entrants
        self.fit, self.runner = fit_of(self.block), Runner(registry)
        conditions, makers = (
            briefs[0].duty.case.require.conditions,
            makers_of(table, entrants.valves),
        )
        self.lineup = lineup_of(registry, self.block.policy, conditions, makers)
        self.models = describe_models(registry, self.lineup)

    def assessment(self, case: Ints, valve: Ints) -> Assessment:
        """Start on these pairs of a duty and a valve."""
        return Assessment(Sheet(self.block, case, valve), self.fit, self.runner, self.lineup)

    def _all_pairs(self, cases: Ints, valves: Ints) -> tuple[Ints, Ints]:
        return np.repeat(cases, len(valves)), np.tile(valves, len(cases))

    def everything(self) -> list[Outcome]:
        """Assess every valve in full, and keep them all."""
        cases = np.arange(len(self.block.briefs))
        pairs = self._all_pairs(cases, self.entrants.valves)
        outcomes = self._in_full(*pairs)
        if len(self.entrants.fallback) and (
            unfit := [i for i in cases if not outcomes[i].accepted]
        ):
            extra = self._all_pairs(np.array(unfit), self.entrants.fallback)
            outcomes = self._in_full(*map(np.concatenate, zip(pairs, extra, strict=True)))
        return outcomes

    def _in_full(self, case: Ints, valve: Ints) -> list[Outcome]:
        assessment = self.assessment(case, valve)
        assessment.judge(in_full=True)
        scores = score(assessment)
        order, record = scores.order(assessment.sheet), record_of(assessment, scores)
        outcomes = []
        for index, (rows, standing) in self._standings(assessment, order).items():
            standing.used_fallback = len(rows) > len(self.entrants.valves)
            outcomes.append(self._outcome(index, record, rows, np.arange(len(rows)) + 1, standing))
        return outcomes

    def shortlists(self, top: int) -> list[Outcome]:
        """Rank as `everything` does, but keep only each duty's best few and each vendor's best.

        Valves are dropped as soon as they are rejected, and only those kept are assessed in full.
        """
        standings = self._rank_quickly()
        if unfit := [index for index, standing in standings.items() if not standing.accepted]:
            # Nearest misses need every valve's every fault.
            everyone = np.concatenate([self.entrants.valves, self.entrants.fallback])
            for index, standing in self._rank(*self._all_pairs(np.array(unfit), everyone)).items():
                standing.used_fallback = len(self.entrants.fallback) > 0
                standings[index] = standing
        ids = [valve.id for valve in self.block.table.valves]
        places = [self._places(standing, ids, top) for standing in standings.values()]
        kept = [s.valves[place] for s, place in zip(standings.values(), places, strict=True)]
        counts = [len(place) for place in places]
        assessment = self.assessment(np.repeat(list(standings), counts), np.concatenate(kept))
        assessment.judge(in_full=True)
        record = record_of(assessment, score(assessment))
        rows = np.split(np.arange(sum(counts)), np.cumsum(counts)[:-1])
        return [
            self._outcome(index, record, rows[index], places[index] + 1, standing)
            for index, standing in standings.items()
        ]

    def _places(self, standing: _Standing, ids: list[str], top: int) -> Ints:
        table, valves = self.block.table, standing.valves[: standing.accepted or None]
        places = {0, *shortlisted((ids[valve] for valve in valves.tolist()), top, 2)}
        if standing.accepted:
            makers = table.column("maker")
            numbers = table.cached("makers", lambda: np.unique(makers, return_inverse=True)[1])
            places.update(np.unique(numbers[valves], return_index=True)[1].tolist())
            places.add(min(1, standing.accepted - 1))
        return np.array(sorted(places))

    def _rank_quickly(self) -> dict[int, _Standing]:
        cases = np.arange(len(self.block.briefs))
        case, valve = self._all_pairs(cases, self.entrants.valves)
        screen = self.assessment(case, valve)
        screen.screen()
        left = ~screen.rejected
        ranked = self._rank(case[left], valve[left], quickly=True) if left.any() else {}
        standings = {}
        for index, rejected in enumerate(_rejections(screen, len(cases))):
            standings[index] = ranked.get(index) or _Standing(valve[:0], 0, Counter(), False)
            standings[index].rejected.update(rejected)
        return standings

    def _rank(self, case: Ints, valve: Ints, quickly: bool = False) -> dict[int, _Standing]:
        assessment = self.assessment(case, valve)
        assessment.judge(in_full=False, gain_of_rejected=not quickly)
        order = score(assessment).order(assessment.sheet)
        return {i: standing for i, (_, standing) in self._standings(assessment, order).items()}

    def _standings(self, assessment: Assessment, order: Ints) -> dict[int, tuple[Ints, _Standing]]:
        sheet, count = assessment.sheet, len(self.block.briefs)
        fits: Bools = ~assessment.rejected
        steady = fits.copy()
        for raised in assessment.raised:
            if raised.flag.rule.code in GAIN_RULES:
                steady &= ~raised.rows
        accepted = np.bincount(sheet.case[fits], minlength=count).tolist()
        met = np.bincount(sheet.case[steady], minlength=count).tolist()
        ends = np.cumsum(np.bincount(sheet.case, minlength=count))
        rejected = _rejections(assessment, count)
        return {
            index: (
                rows,
                _Standing(sheet.valve[rows], accepted[index], rejected[index], met[index] > 0),
            )
            for index, rows in enumerate(np.split(order, ends[:-1]))
            if len(rows)
        }

    def _outcome(
        self, index: int, record: Record, rows: Ints, ranks: Ints, standing: _Standing
    ) -> Outcome:
        brief = self.block.briefs[index]
        findings, units = list(brief.findings), brief.duty.units
        if standing.used_fallback and standing.accepted:
            findings.append(GENERIC_ONLY.finding("caution", units))
        choice = len(self.entrants.valves) > 1
        if choice and standing.accepted and isinstance(brief.system, SystemCurve):
            left = brief.system.high.dp / brief.system.low.dp
            limit = brief.policy.limits.collapsed_drop.si
            if left < limit and not standing.gain_is_met:
                findings.append(SYSTEM_AT_FAULT.finding("caution", units, value=left, limit=limit))
        by_count = sorted(standing.rejected.items(), key=lambda item: (-item[1], item[0]))
        return Outcome(
            brief, record, rows, ranks, standing.accepted, dict(by_count), tuple(findings),
            tuple(self.runner.warnings.values()), self.models, standing.used_fallback,
        )  # fmt: skip


def _rejections(assessment: Assessment, cases: int) -> list[Counter[str]]:
    """Count each duty's rejected valves by the code of their first reason."""
    rejected, flags = assessment.rejected, len(assessment.raised)
    cells = assessment.sheet.case[rejected] * flags + assessment.reason[rejected]
    counts = np.bincount(cells, minlength=cases * flags)
    codes = [raised.flag.rule.code for raised in assessment.raised]
    counters: list[Counter[str]] = [Counter() for _ in range(cases)]
    for cell, count in zip(
        np.flatnonzero(counts).tolist(), counts[counts > 0].tolist(), strict=True
    ):
        counters[cell // flags][codes[cell % flags]] += count
    return counters
