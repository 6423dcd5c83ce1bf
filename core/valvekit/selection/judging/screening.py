"""Dropping the valves that are plainly out, before any is sized."""

from collections import Counter

import numpy as np

from valvekit.model.units.arrays import Bools, Ints
from valvekit.selection.construction.build import Build
from valvekit.selection.judging.rules.construction import construction_flags
from valvekit.selection.judging.rules.travel import plainly_too_small
from valvekit.selection.sizing.duties import DutyGroup
from valvekit.selection.sizing.sized import SizedValves


def screen(
    duties: DutyGroup, build: Build, valves: Ints, counted: int
) -> tuple[Bools, list[Counter[str]]]:
    """Return which valves are left for each duty, and why the first ``counted`` are not.

    An assessment gives the same first reasons. Here the duties are a column and the valves a row,
    so that what depends on only one of them is worked out once.
    """
    grid = SizedValves(duties, np.arange(len(duties.specs))[:, None], valves)
    left = np.ones((len(duties.specs), len(valves)), dtype=bool)
    reasons = [Counter[str]() for _ in duties.specs]
    for flag in (*construction_flags(grid, build), plainly_too_small(grid)):
        if flag.severity == "reject" and np.count_nonzero(flag.where):
            counts = np.count_nonzero((out := left & flag.where)[:, :counted], axis=1)
            left ^= out
            for duty in counts.nonzero()[0].tolist():
                reasons[duty][flag.rule.code] += counts.item(duty)
    return left, reasons
