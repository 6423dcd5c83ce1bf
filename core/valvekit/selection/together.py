"""Ranking several cases together, in groups of like duties."""

from collections.abc import Sequence

import numpy as np

from valvekit.model.duties.case import Case
from valvekit.model.errors import InputError
from valvekit.model.results.selection import Failure
from valvekit.selection.duty.specification import Specification
from valvekit.selection.ranking.order import Ranking, ValveRange
from valvekit.selection.ranking.ranker import Ranker
from valvekit.selection.request import Request
from valvekit.selection.sizing.duties import groups

_WARM_HEAP = 30 * 2**20


def rank_together(
    cases: Sequence[Case],
    request: Request,
    on_offer: ValveRange,
    top: int | None,
    commented: bool,
) -> list[Ranking | Failure]:
    """Return each case's ranking, of its ``top`` valves or of all, or why it has none."""
    # Freeing one large array teaches glibc's allocator to keep the groups' memory, which it would
    # otherwise hand back to the system and fault in again for every temporary.
    np.empty(_WARM_HEAP, dtype=np.uint8)
    results: dict[int, Ranking | Failure] = {}
    specs: dict[int, Specification] = {}
    for index, case in enumerate(cases):
        try:
            specs[index] = request.specify(case)
        except InputError as error:
            results[index] = Failure(case.tag, str(error))
    registry = request.registry
    for group in groups(specs, len(registry.table)):
        try:
            ranker = Ranker([specs[index] for index in group], registry.table, registry, on_offer)
        except InputError as error:
            results |= {index: Failure(cases[index].tag, str(error)) for index in group}
            continue
        rankings = (
            ranker.everything() if top is None else ranker.shortlists(top, commented=commented)
        )
        results.update(zip(group, rankings, strict=True))
    return [results[index] for index in range(len(cases))]
