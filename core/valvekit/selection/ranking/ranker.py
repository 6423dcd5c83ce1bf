"""Ranking valves for a group of duties."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from valvekit.model.hardware.evidence import helpful_claims
from valvekit.model.hardware.ids import plain_id
from valvekit.model.results.findings import Finding, Rule
from valvekit.model.results.selection import shortlisted
from valvekit.model.units.arrays import Ints
from valvekit.registry.registry import Registry
from valvekit.registry.table import Factors, ValveTable
from valvekit.selection.construction.build import build_of
from valvekit.selection.duty.specification import Specification, SystemCurve
from valvekit.selection.judging.assessment import Assessment
from valvekit.selection.judging.models import PluginModels
from valvekit.selection.judging.roles import describe_models, makers_of, roles_of
from valvekit.selection.judging.rules.gain import SYSTEM_AT_FAULT
from valvekit.selection.judging.screening import Screen
from valvekit.selection.ranking.figures import figures_of
from valvekit.selection.ranking.order import Ranking, ValveRange, rankings_of
from valvekit.selection.ranking.scoring import highest_scores, score
from valvekit.selection.sizing.duties import DutyGroup
from valvekit.selection.sizing.sized import SizedValves

#: No claim on a jet's size, within its bounds, is worth more than this.
_MOST_CLAIMED_DB = 20.0
#: Rows times points in one pass: enough to hide Python's overhead, few enough for the cache.
_ELEMENTS = 60_000

GENERIC_ONLY = Rule(
    "generic-only",
    "No maker's valve in the catalogs fits. These are typical valves, not products.",
    "Ask makers to quote on this duty, or add their catalogs.",
)


class Ranker:
    """Ranks valves for duties that share a group."""

    def __init__(
        self,
        specs: Sequence[Specification],
        table: ValveTable,
        registry: Registry,
        on_offer: ValveRange,
    ) -> None:
        self.duties, self.on_offer = DutyGroup(specs, table), on_offer
        self.build = build_of(self.duties, registry)
        self.everyone = np.concatenate([on_offer.valves, on_offer.fallback])
        self.screen = Screen(self.duties, self.build, self.everyone)
        self.plugins = PluginModels(registry, self.screen)
        conditions, makers = specs[0].makeup.conditions, makers_of(table, on_offer.valves)
        self.roles = roles_of(registry, self.duties.policy, conditions, makers)
        self.models = describe_models(registry, self.roles)

    def assessment(self, case: Ints, valve: Ints, factors: Factors | None = None) -> Assessment:
        """Start on these pairs of a duty and a valve."""
        return Assessment(
            SizedValves(self.duties, case, valve, factors), self.build, self.plugins, self.roles
        )

    def all_pairs(self, cases: Ints, valves: Ints) -> tuple[Ints, Ints]:
        return np.repeat(cases, len(valves)), np.tile(valves, len(cases))

    def _passes(self, case: Ints, valve: Ints) -> Iterator[Assessment]:
        """Start on these pairs a few whole duties at a time, so that the arrays stay in cache."""
        most = _ELEMENTS // len(self.duties.fluid.p1)
        starts = dict.fromkeys(np.searchsorted(case, case[::most]).tolist())
        for start, end in pairwise([*starts, len(case)]):
            yield self.assessment(case[start:end], valve[start:end])

    def everything(self) -> list[Ranking]:
        """Assess every valve in full, and keep them all."""
        cases, makers = np.arange(len(self.duties.specs)), self.on_offer.valves
        rankings = self._rank(*self.all_pairs(cases, makers), makers, in_full=True)
        if len(self.on_offer.fallback) and (
            unfit := [i for i in rankings if not rankings[i].accepted]
        ):
            pairs = self.all_pairs(np.array(unfit), self.everyone)
            rankings |= self._rank(*pairs, self.everyone, in_full=True)
        return self._concluded(rankings)

    def fitting(self) -> Ranking | None:
        """Rank as `everything` does for the one duty, but keep only the valves that fit, if any."""
        ranking = self._screen_and_rank(in_full=True)[0]
        if not (accepted := ranking.accepted):
            return None
        ranking.rows, ranking.ranks = ranking.rows[:accepted], ranking.ranks[:accepted]
        return self._concluded({0: ranking})[0]

    def fixed(self) -> Ranking:
        """Assess a fixed resistance: the one valve, held open, on the one duty."""
        only = self.on_offer.valves
        assessment = self.assessment(only, only)
        assessment.judge_flow(in_full=True)
        assessment.sized.gain_min = assessment.sized.gain_max = np.full(1, np.nan)
        ranking = Ranking(self.duties.specs[0], only, only, 1, Counter(), True)
        ranking.figures = figures_of(assessment, score(assessment))
        ranking.rows, ranking.ranks = only, only + 1
        return ranking

    def shortlists(self, top: int, *, commented: bool = True) -> list[Ranking]:
        """Rank as `everything` does, but keep only each duty's best few and each vendor's best.

        Valves are dropped as soon as they are rejected, and only those kept are assessed in full.
        Unless ``commented``, no typical valve is compared, and no winner is tried without a claim.
        """
        rankings = self._screen_and_rank(in_full=False)
        if unfit := [index for index, ranking in rankings.items() if not ranking.accepted]:
            # Nearest misses need every valve's every fault.
            pairs = self.all_pairs(np.array(unfit), self.everyone)
            rankings |= self._rank(*pairs, self.everyone, gain_of_rejected=True)
        self._keep([(i, ranking, self._places(ranking, top)) for i, ranking in rankings.items()])
        return self._concluded(rankings, commented)

    def _keep(self, kept: Sequence[tuple[int, Ranking, Ints]]) -> None:
        """Assess in full the valves at some places of some duties' rankings."""
        counts = [len(places) for *_, places in kept]
        valves = np.concatenate([ranking.valves[places] for _, ranking, places in kept])
        assessment = self.assessment(np.repeat([index for index, *_ in kept], counts), valves)
        assessment.judge(in_full=True)
        figures, end = figures_of(assessment, score(assessment)), 0
        for _, ranking, places in kept:
            ranking.figures, ranking.ranks = figures, places + 1
            ranking.rows = np.arange(end, end := end + len(places))

    def _places(self, ranking: Ranking, top: int) -> Ints:
        table, valves = self.duties.table, ranking.valves[: ranking.accepted or None]
        # Only the first two of a series can be shortlisted, and there may be hundreds of others.
        series = table.series_number[valves]
        order = series.argsort(kind="stable")
        later = np.zeros(len(valves), dtype=bool)
        later[order[2:]] = series[order[2:]] == series[order[:-2]]
        early = np.flatnonzero(~later)
        places = {0, *early[shortlisted(table.ids[valves[early]], top, 2)].tolist()}
        if ranking.accepted:
            makers = table.maker_number[valves].tolist()
            places.update(map(makers.index, set(makers)))
            places.add(min(1, ranking.accepted - 1))
        if len(ranking.tried) > len(self.on_offer.valves):
            places.add(int(table.generic[ranking.valves].argmin()))
        # Rejected valves that were dropped early have no place, so no rejected one has a true rank.
        chosen = ranking.place_of(self._selected(ranking))
        return np.array(sorted(places.union(place for place in chosen if place < len(valves))))

    def _screen_and_rank(self, *, in_full: bool) -> dict[int, Ranking]:
        makers, among = self.on_offer.valves, slice(len(self.on_offer.valves))
        ranked = self._rank(*self.screen.pairs_left(among), makers, in_full=in_full)
        for i, reasons in enumerate(self.screen.reasons(among)):
            if i not in ranked:
                ranked[i] = Ranking(self.duties.specs[i], makers, makers[:0], 0, Counter(), False)
            ranked[i].rejected.update(reasons)
        return dict(sorted(ranked.items()))

    def _rank(
        self,
        case: Ints,
        valve: Ints,
        tried: Ints,
        *,
        in_full: bool = False,
        gain_of_rejected: bool = False,
    ) -> dict[int, Ranking]:
        rankings: dict[int, Ranking] = {}
        for assessment in self._passes(case, valve):
            assessment.judge(in_full=in_full, gain_of_rejected=in_full or gain_of_rejected)
            scores = score(assessment)
            rankings |= (ranked := rankings_of(assessment, scores, tried))
            if in_full:
                figures = figures_of(assessment, scores)
                for ranking in ranked.values():
                    ranking.figures, ranking.ranks = figures, np.arange(len(ranking.rows)) + 1
        return rankings

    def _selected(self, ranking: Ranking) -> int | None:
        name = ranking.spec.duty.case.selected
        return self.duties.table.index.get(plain_id(name)) if name else None

    def _concluded(self, rankings: dict[int, Ranking], commented: bool = True) -> list[Ranking]:
        """Add the valves that are shown beside a ranking, and what is to be said of it."""
        aside = [*self._typical_bests(rankings)] if commented else []
        for index, ranking in rankings.items():
            valve = self._selected(ranking)
            if valve is not None and valve not in ranking.figures.valve[ranking.rows]:
                only = np.array([valve])
                ranking.selected = Ranking(ranking.spec, only, only, 0, Counter(), True)
                aside.append((index, ranking.selected, np.zeros(1, np.intp)))
        if aside:
            self._keep(aside)
        if commented:
            self._find_claims(rankings)
        for ranking in rankings.values():
            ranking.findings, ranking.models = tuple(self._findings(ranking)), self.models
            ranking.warnings = tuple(self.plugins.warnings.values())
            for other in filter(None, (ranking.typical_best, ranking.selected)):
                other.findings = ranking.spec.findings
            if ranking.selected:
                ranking.selected.ranks += ranking.accepted
        return list(rankings.values())

    def _typical_bests(self, rankings: dict[int, Ranking]) -> Iterator[tuple[int, Ranking, Ints]]:
        """Yield the duties on which a generic valve is clearly better than a maker's that fits."""
        generic, margin = self.on_offer.fallback, self.duties.policy.weights.clearly_better
        cases = [i for i, ranking in rankings.items() if ranking.tried is not self.everyone]
        if not (len(generic) and cases):
            return
        needed = np.full(len(self.duties.specs), np.inf)
        needed[cases] = [rankings[i].best_score + margin for i in cases]
        case, valve = self.screen.pairs_left(slice(-len(generic), None))
        if not len(case):
            return
        hopeful = highest_scores(self.assessment(case, valve)) >= needed[case]
        for index, other in self._rank(case[hopeful], valve[hopeful], generic).items():
            if other.best_score >= needed[index]:
                rankings[index].typical_best = other
                yield index, other, np.zeros(1, np.intp)

    def _find_claims(self, rankings: dict[int, Ranking]) -> None:
        """Find the wins that rest on one published figure, by judging each winner without it."""
        table, by_key = self.duties.table, defaultdict(list)
        for index, ranking in rankings.items():
            won = ranking.accepted and len(ranking.tried) > 1
            keys = helpful_claims(table.valves[ranking.valves[0]]) if won else []
            for key in keys:
                cavitation = key in ("xfz", "kc")
                if self.duties.has_liquid if cavitation else _is_near_noise_limit(ranking):
                    by_key[key].append(index)
        for key, cases in by_key.items():
            winners = np.array([rankings[index].valves[0] for index in cases])
            factors = table.without_claim(key, winners)
            assessment = self.assessment(np.array(cases), winners, factors)
            if not assessment.judge_if_trim_costs():
                continue
            scores = np.where(assessment.rejected, -np.inf, score(assessment).score)
            margin = self.duties.policy.weights.level
            for ranking, left in zip(map(rankings.__getitem__, cases), scores, strict=True):
                if left < ranking.best_score - margin and left <= ranking.second_score + margin:
                    ranking.rests_on += (key,)

    def _findings(self, ranking: Ranking) -> Iterator[Finding]:
        spec, first = ranking.spec, self.on_offer.valves
        yield from spec.findings
        if len(ranking.tried) > len(first) and ranking.accepted:
            yield GENERIC_ONLY.finding("caution", spec.duty.units)
        if len(first) > 1 and ranking.accepted and isinstance(spec.system, SystemCurve):
            left = spec.system.high.dp / spec.system.low.dp
            limit = spec.policy.limits.collapsed_drop.si
            if left < limit and not ranking.gain_is_met:
                yield SYSTEM_AT_FAULT.finding("caution", spec.duty.units, value=left, limit=limit)


def _is_near_noise_limit(ranking: Ranking) -> bool:
    points = ranking.figures.points
    noise = points.values[ranking.rows[0], :, points.names.index("noise_dba")]
    return bool((noise > ranking.spec.design.noise_limit_dba - _MOST_CLAIMED_DB).any())
