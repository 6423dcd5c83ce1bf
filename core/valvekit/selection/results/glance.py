"""The few figures by which candidates are compared at a glance, without their words."""

from collections.abc import Sequence
from typing import NamedTuple

from valvekit.model.results.candidate import Candidate
from valvekit.model.results.findings import Verdict
from valvekit.model.units.fields import Basis
from valvekit.selection.results.candidates import Candidates


class Glance(NamedTuple):
    """A valve that fits."""

    id: str
    vendor: str
    basis: Basis
    verdict: Verdict
    score: float | None
    #: At its loudest point.
    noise: float | None


def glance(candidates: Sequence[Candidate], place: int) -> Glance:
    """Return the figures of one that fits. It is built only if its actuator decides its verdict."""
    if isinstance(candidates, Candidates):
        figures, row = candidates.ranking.figures, candidates.ranking.rows[place]
        raised = (figures.flags[index][0] for index in figures.raised[row].nonzero()[0].tolist())
        if any(flag.severity == "caution" for flag in raised):
            valve = candidates.table.valves[figures.valve[row]]
            score = figures.rows.values.item(row, figures.rows.names.index("score"))
            levels = figures.points.values[row, :, figures.points.names.index("noise_dba")].tolist()
            noise = max((level for level in levels if level == level), default=None)
            return Glance(valve.id, valve.vendor, valve.basis["cv"], "caution", score, noise)
    built = candidates[place]
    noise = max((p.noise_dba for p in built.points if p.noise_dba is not None), default=None)
    return Glance(built.id, built.vendor, built.basis, built.verdict, built.score, noise)
