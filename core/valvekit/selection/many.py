"""Selecting for many cases: in blocks, and on any executor."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from concurrent.futures import Executor
from typing import Any

import numpy as np

from valvekit.model.case import Case
from valvekit.model.display import UnitSystem
from valvekit.model.errors import InputError
from valvekit.model.policy import policy_with
from valvekit.model.selection import Failure, Selection
from valvekit.registry.registry import Registry
from valvekit.selection.block import block_key
from valvekit.selection.brief import Brief
from valvekit.selection.lineup import lineup_of, makers_of
from valvekit.selection.outcomes import Assembler
from valvekit.selection.ranking import Entrants, Outcome, Ranker
from valvekit.selection.request import Names, Request, entrants_of

#: Valves times points in one block: enough to hide Python's overhead, few enough for the cache.
_ELEMENTS = 120_000
#: Cases in one task. Each carries a copy of the registry to its worker, so tasks are not small.
_TASK = 500
_WARM_HEAP = 30 * 2**20


def _blocks(briefs: Mapping[int, Brief], valves: int) -> Iterator[list[int]]:
    alike: dict[Hashable, list[int]] = defaultdict(list)
    for index, brief in briefs.items():
        alike[block_key(brief)].append(index)
    for indices in alike.values():
        step = max(_ELEMENTS // (valves * len(briefs[indices[0]].duty.points)), 1)
        yield from (indices[start : start + step] for start in range(0, len(indices), step))


def _rank(
    cases: Sequence[Case], request: Request, entrants: Entrants, top: int | None
) -> list[Outcome | Failure]:
    # Freeing one large array teaches glibc's allocator to keep the blocks' memory, which it would
    # otherwise hand back to the system and fault in again for every temporary.
    np.empty(_WARM_HEAP, dtype=np.uint8)
    results: dict[int, Outcome | Failure] = {}
    briefs: dict[int, Brief] = {}
    for index, case in enumerate(cases):
        try:
            briefs[index] = request.brief(case)
        except InputError as error:
            results[index] = Failure(case.tag, str(error))
    registry = request.registry
    for block in _blocks(briefs, len(entrants.valves)):
        try:
            ranker = Ranker([briefs[index] for index in block], registry.table, registry, entrants)
        except InputError as error:
            results |= {index: Failure(cases[index].tag, str(error)) for index in block}
            continue
        outcomes = ranker.everything() if top is None else ranker.shortlists(top)
        results.update(zip(block, outcomes, strict=True))
    return [results[index] for index in range(len(cases))]


def select_many(
    cases: Iterable[Case],
    executor: Executor | None = None,
    *,
    registry: Registry | None = None,
    top: int | None = 3,
    progress: Callable[[int], object] | None = None,
    only: Names = (),
    policy: Mapping[str, Any] | None = None,
    models: Names = (),
    published_only: bool = False,
    units: UnitSystem | None = None,
) -> list[Selection | Failure]:
    """Rank valves for many cases, with the same figures as `select` gives for each alone.

    A case that cannot be sized gives a `Failure` in its place. Other options are as for `select`.

    :param executor: any `concurrent.futures.Executor`. The registry is sent to its workers, so
        they need the plugins' modules but not their entry points.
    :param top: the length of the shortlist kept, besides each vendor's best. ``None`` keeps every
        valve, which is several times slower and needs far more memory.
    :param progress: called with the number of cases just finished.
    """
    request = Request.of(registry, policy, models, units)
    registry = request.registry
    entrants = entrants_of(registry, only, published_only)
    # A slip in the caller's own options is one error, not a failure of every case.
    makers = makers_of(registry.table, entrants.valves)
    lineup_of(registry, policy_with(request.policy_changes), (), makers)
    cases = list(cases)
    tasks = [cases[start : start + _TASK] for start in range(0, len(cases), _TASK)]
    futures = (
        [executor.submit(_rank, task, request, entrants, top) for task in tasks] if executor else []
    )
    assembler = Assembler(registry, registry.table, entrants)
    results: list[Selection | Failure] = []
    try:
        for number, task in enumerate(tasks):
            done = futures[number].result() if futures else _rank(task, request, entrants, top)
            results += [r if isinstance(r, Failure) else assembler.selection(r) for r in done]
            if progress:
                progress(len(task))
    finally:
        for future in futures:
            future.cancel()
    return results
