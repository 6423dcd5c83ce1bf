"""Trying the changes on a poor result, and keeping the few smallest that work."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from valvekit.model.duties.case import Case
from valvekit.model.duties.policy import merged
from valvekit.model.errors import InputError
from valvekit.model.results.candidate import Candidate
from valvekit.model.results.findings import Finding
from valvekit.model.results.lazily import Lazily
from valvekit.model.results.phrases import in_short
from valvekit.model.results.selection import Failure, Remedy, Selection
from valvekit.model.validation import validate
from valvekit.selection.duty.plausibility import LINE_TOO_FAST
from valvekit.selection.ranking.order import ValveRange
from valvekit.selection.remedies.changes import LIMITS, Change, combined_changes, single_changes
from valvekit.selection.remedies.two_valves import Pair, in_series, split_range
from valvekit.selection.request import Request
from valvekit.selection.results.selection import RESISTANCE_AT_RISK, selection_of
from valvekit.selection.together import rank_together

_MOST_REMEDIES = 3
#: A winner with no serious caution may still be far more valve than a small change would need.
_POOR = "poor-score"
_OF_RANGE = "travel-low", "rangeability"
#: The effort of a second valve, on the scale of `Change.effort`.
_TWO_VALVES = 8.0
#: This far over the fastest of lines, the flow or the pipe size is a slip.
_FAR_TOO_FAST = 2.0


def _troubles(selection: Selection) -> set[str]:
    """Return the codes of what is seriously amiss with the winner."""
    if (best := selection.best) is None:
        return {"no-fit", "generic-only"}
    serious = {*selection.policy.limits.serious_cautions, "generic-only"}
    found = serious.intersection(finding.code for finding in best.adverse)
    return found or ({_POOR} if _score(selection) < selection.policy.limits.poor_score else set())


def _is_unsound(finding: Finding) -> bool:
    """Whether an installation is not worth advising, whichever valve fits it."""
    if finding.code == LINE_TOO_FAST.code:
        return (finding.value or 0.0) > _FAR_TOO_FAST * (finding.limit or 0.0)
    return finding.code == RESISTANCE_AT_RISK.code


def _score(selection: Selection) -> float:
    return selection.candidates[0].score or 0.0


class _Search:
    """Selects again, as the caller did, for changes of one case."""

    def __init__(self, poor: Selection, request: Request, on_offer: ValveRange) -> None:
        self.poor, self.request, self.on_offer = poor, request, on_offer
        self.data, self.troubles = poor.case.to_dict(), _troubles(poor)
        #: Each with the number of troubles that it leaves, its effort, and its kinds of change.
        self.found: list[tuple[int, float, frozenset[str], Remedy]] = []

    def _whole(self, keys: dict[str, Any]) -> dict[str, Any]:
        """Return a change with each of its tables whole, so that any way of merging it will do."""
        return merged({key: self.data[key] for key in keys if key in self.data}, keys)

    def _select(self, changes: list[dict[str, Any]]) -> list[Selection | None]:
        cases: dict[int, Case] = {}
        for index, keys in enumerate(changes):
            try:
                cases[index] = validate(Case, merged(self.data, keys))
            except InputError:
                continue
        registry = self.request.registry
        ranked = rank_together(
            list(cases.values()), self.request, self.on_offer, 1, commented=False
        )
        results = {
            index: selection_of(ranking, registry, registry.table, {})
            for index, ranking in zip(cases, ranked, strict=True)
            if not isinstance(ranking, Failure) and ranking.accepted
        }
        return [results.get(index) for index in range(len(changes))]

    def _left(self, *results: Selection | None) -> set[str] | None:
        """Return the troubles that remain, or ``None`` unless they are fewer and none is new."""
        left: set[str] = set()
        for result in results:
            if result is None or any(map(_is_unsound, result.findings)):
                return None
            left |= _troubles(result)
        if self.troubles == {_POOR}:
            enough = _score(self.poor) + self.poor.policy.weights.clearly_better
            (best,) = (result.candidates[0] for result in results if result)
            no_worse = best.verdict in ("ok", self.poor.candidates[0].verdict)
            gains = no_worse and (best.score or 0.0) >= enough
            return set() if gains and left <= self.troubles else None
        left.discard(_POOR)
        return left if left < self.troubles or "no-fit" in self.troubles else None

    def _add(
        self, change: Change, limit: str, left: set[str], *winners: Candidate, **more: Any
    ) -> None:
        first = winners[0]
        fit = " and ".join(winner.id for winner in winners) + (" fit" if more else " fits")
        gone, before = self.troubles - left - {"generic-only"}, self.poor.best
        cured = in_short(f for f in before.adverse if f.code in gone) if before else ""
        cautions = in_short(f for winner in winners for f in winner.adverse)
        gain = f" and scores {first.score or 0:.0f}" * (_POOR in self.troubles)
        message = f"With {change.words}, {fit}{gain}." + f" Cured: {cured}" * bool(cured)
        message += f" Cautions left: {cautions}" * bool(cautions) + f" {limit}"
        remedy = Remedy(
            self._whole(change.keys), first.id, first.verdict, first.score or 0.0, message, **more
        )
        self.found.append((len(left), change.effort, frozenset(change.kinds), remedy))

    def _try(self, changes: list[Change]) -> None:
        for change, result in zip(changes, self._select([c.keys for c in changes]), strict=True):
            if result and result.best and (left := self._left(result)) is not None:
                self._add(
                    change, " ".join(LIMITS[kind] for kind in change.kinds), left, result.best
                )

    def _try_two_valves(self, pairs: list[Pair]) -> None:
        results = self._select([keys for pair in pairs for keys in (pair.first, pair.second)])
        for pair, first, second in zip(pairs, results[::2], results[1::2], strict=True):
            if first and second and (left := self._left(first, second)) is not None:
                change = Change((pair.words,), _TWO_VALVES, pair.words, pair.first)
                cases = first.case.to_dict(), second.case.to_dict()
                self._add(
                    change, pair.limit, left, first.candidates[0], second.candidates[0], cases=cases
                )

    def _is_cured(self) -> bool:
        return any(not left for left, *_ in self.found)

    def _smallest(self) -> Iterator[Remedy]:
        """Yield those that leave the least, passing over any that does more than one before it."""
        kept: list[frozenset[str]] = []
        least = min((left for left, *_ in self.found), default=0)
        for left, _, kinds, remedy in sorted(self.found, key=lambda found: found[:2]):
            if left == least and not any(earlier <= kinds for earlier in kept):
                kept.append(kinds)
                yield remedy

    def run(self) -> tuple[Remedy, ...]:
        singles = single_changes(self.poor)
        # Nothing done to the pipe widens a valve's range.
        if not self.troubles.issubset(_OF_RANGE):
            self._try(singles)
            if not self._is_cured():
                self._try(combined_changes(singles))
        if not self._is_cured() and _POOR not in self.troubles:
            self._try_two_valves(list(filter(None, (split_range(self.poor), in_series(self.poor)))))
        return tuple(self._smallest())[:_MOST_REMEDIES]


def with_remedies(selection: Selection, request: Request, on_offer: ValveRange) -> Selection:
    """Return a selection that finds its remedies when they are read. A good one has none."""

    def search() -> tuple[Remedy, ...]:
        return _Search(selection, request, on_offer).run() if _troubles(selection) else ()

    return replace(selection, remedies=Lazily(search))
