"""The valves that take part in a ranking, and their order once they are judged."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field

import numpy as np

from valvekit.model.results.findings import Finding
from valvekit.model.results.selection import ModelInfo
from valvekit.model.units.arrays import Bools, Ints
from valvekit.selection.duty.specification import Specification
from valvekit.selection.judging.assessment import Assessment
from valvekit.selection.judging.rules.gain import GAIN_RULES
from valvekit.selection.ranking.figures import Figures
from valvekit.selection.ranking.scoring import Scores


@dataclass(frozen=True)
class ValveRange:
    """The valves that take part, as indices into a table."""

    valves: Ints
    #: Those that join in only for a duty that none of the others fits.
    fallback: Ints = field(default_factory=lambda: np.zeros(0, np.intp))


@dataclass
class Ranking:
    """One duty's valves in order, as plain data that can come back from another process."""

    spec: Specification
    #: All that took part, and those that were ranked, best first.
    tried: Ints
    valves: Ints
    accepted: int
    rejected: Counter[str]
    gain_is_met: bool
    #: Those whose scores the data cannot tell from the first's, and the first two scores.
    level: Ints = field(default_factory=lambda: np.zeros(0, np.intp))
    best_score: float = -np.inf
    second_score: float = -np.inf
    #: The catalog keys without any one of which the first would not be first.
    rests_on: tuple[str, ...] = ()
    # The rest is filled in once the valves that are kept have been assessed in full.
    figures: Figures = field(init=False)
    #: The rows of `figures` that are kept, and their ranks.
    rows: Ints = field(init=False)
    ranks: Ints = field(init=False)
    findings: tuple[Finding, ...] = ()
    warnings: tuple[str, ...] = ()
    models: tuple[ModelInfo, ...] = ()
    #: Valves that are not among the rows, each as a ranking of its own.
    typical_best: "Ranking | None" = None
    selected: "Ranking | None" = None

    def place_of(self, valve: int | None) -> list[int]:
        """Return a valve's place, if it was ranked."""
        return [] if valve is None else np.flatnonzero(self.valves == valve).tolist()


def rankings_of(assessment: Assessment, scores: Scores, tried: Ints) -> dict[int, Ranking]:
    """Put each duty's valves in order. `Ranking.rows` are then the assessment's."""
    sized, specs = assessment.sized, assessment.sized.duties.specs
    fits: Bools = ~assessment.rejected
    steady = fits.copy()
    for raised in assessment.raised:
        if raised.flag.rule.code in GAIN_RULES:
            steady &= ~raised.rows
    accepted = np.bincount(sized.case[fits], minlength=len(specs)).tolist()
    met = (np.bincount(sized.case[steady], minlength=len(specs)) > 0).tolist()
    counts, order = np.bincount(sized.case), scores.order(sized)
    ends = np.cumsum(counts)
    rejected, margin = _rejections(assessment), sized.duties.policy.weights.level
    rankings = {}
    for i in np.flatnonzero(counts).tolist():
        rows = order[ends[i] - counts[i] : ends[i]]
        ranking = Ranking(specs[i], tried, sized.valve[rows], accepted[i], rejected[i], met[i])
        rankings[i], ranking.rows = ranking, rows
        if accepted[i]:
            ranking.best_score = scores.score[rows[0]]
        if accepted[i] > 1:
            ranking.level = sized.valve[scores.level_with(rows[: accepted[i]], margin)]
            ranking.second_score = scores.score[rows[1]]
    return rankings


def _rejections(assessment: Assessment) -> dict[int, Counter[str]]:
    """Count each duty's rejected valves by the code of their first reason."""
    rejected, flags = assessment.rejected, len(assessment.raised)
    cells = assessment.sized.case[rejected] * flags + assessment.reason[rejected]
    counts = np.bincount(cells)
    codes = [raised.flag.rule.code for raised in assessment.raised]
    counters: dict[int, Counter[str]] = defaultdict(Counter)
    for cell, count in zip(
        np.flatnonzero(counts).tolist(), counts[counts > 0].tolist(), strict=True
    ):
        counters[cell // flags][codes[cell % flags]] += count
    return counters
