"""Dropping the valves that are plainly out, before any is sized."""

from collections import Counter
from functools import cached_property

import numpy as np

from valvekit.model.units.arrays import Bools, Ints
from valvekit.selection.construction.build import Build
from valvekit.selection.judging.rules.construction import construction_flags
from valvekit.selection.judging.rules.travel import plainly_too_small
from valvekit.selection.sizing.duties import DutyGroup
from valvekit.selection.sizing.sized import SizedValves


class Screen:
    """Some valves against a group's duties. An assessment gives the same first reasons."""

    def __init__(self, duties: DutyGroup, build: Build, valves: Ints) -> None:
        self._duties, self._build, self._valves = duties, build, valves

    @cached_property
    def _verdicts(self) -> tuple[Bools, list[tuple[str, Bools]]]:
        # The duties are a column and the valves a row, so what depends on only one is cheap.
        duties = self._duties
        grid = SizedValves(duties, np.arange(len(duties.specs))[:, None], self._valves)
        left, dropped = np.ones((len(duties.specs), len(self._valves)), dtype=bool), []
        for flag in (*construction_flags(grid, self._build), plainly_too_small(grid)):
            if flag.severity == "reject" and np.count_nonzero(flag.where):
                dropped.append((flag.rule.code, left & flag.where))
                left ^= dropped[-1][1]
        return left, dropped

    def pairs_left(self, among: slice) -> tuple[Ints, Ints]:
        """Return the duty and the valve of each pair that passes, of some of the valves."""
        case, place = self._verdicts[0][:, among].nonzero()
        return case, self._valves[among][place]

    def reasons(self, among: slice) -> list[Counter[str]]:
        """Count those that are dropped for each duty, by their first reason."""
        reasons = [Counter[str]() for _ in self._duties.specs]
        for code, dropped in self._verdicts[1]:
            counts = np.count_nonzero(dropped[:, among], axis=1)
            for duty in counts.nonzero()[0].tolist():
                reasons[duty][code] += counts.item(duty)
        return reasons

    def drops(self, sized: SizedValves) -> Bools:
        """Return the rows that would not have passed."""
        dropped = np.zeros((len(self._duties.specs), len(sized.table)), dtype=bool)
        dropped[:, self._valves] = ~self._verdicts[0]
        return dropped[sized.case, sized.valve]
