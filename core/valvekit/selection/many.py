"""Selecting for many cases: in groups, and on any executor."""

from collections.abc import Callable, Iterable, Mapping
from functools import partial
from typing import TYPE_CHECKING, Any

from valvekit.model.duties.case import Case
from valvekit.model.duties.policy import policy_with
from valvekit.model.results.selection import Failure, Selection
from valvekit.model.units.display import UnitSystem
from valvekit.registry.registry import Registry
from valvekit.selection.judging.roles import makers_of, roles_of
from valvekit.selection.remedies import with_remedies
from valvekit.selection.request import Names, Request, range_of
from valvekit.selection.results.selection import selection_of
from valvekit.selection.together import rank_together

if TYPE_CHECKING:
    from concurrent.futures import Executor

#: Cases in one task. Each carries a copy of the registry to its worker, so tasks are not small.
_TASK = 500


def select_many(
    cases: Iterable[Case],
    executor: "Executor | None" = None,
    *,
    registry: Registry | None = None,
    top: int | None = 3,
    progress: Callable[[int], object] | None = None,
    remedies: bool = False,
    only: Names = (),
    policy: Mapping[str, Any] | None = None,
    models: Names = (),
    published_only: bool = False,
    units: UnitSystem | None = None,
    commented: bool = True,
) -> list[Selection | Failure]:
    """Rank valves for many cases. `valvekit.select_many` explains the options.

    Unless ``commented``, the results lack `typical_best` and `rests_on`, and so their `summary`
    says less. That is for a table of results, which shows none of these.
    """
    request = Request.of(registry, policy, models, units)
    registry = request.registry
    on_offer = range_of(registry, only, published_only)
    # A slip in the caller's own options is one error, not a failure of every case.
    makers = makers_of(registry.table, on_offer.valves)
    roles_of(registry, policy_with(request.policy_changes), (), makers)
    cases = list(cases)
    tasks = [cases[start : start + _TASK] for start in range(0, len(cases), _TASK)]
    rank = partial(rank_together, request=request, on_offer=on_offer, top=top, commented=commented)
    futures = [executor.submit(rank, task) for task in tasks] if executor else []
    selection = partial(selection_of, registry=registry, table=registry.table, built={})
    results: list[Selection | Failure] = []
    try:
        for number, task in enumerate(tasks):
            done = futures[number].result() if futures else rank(task)
            results += [r if isinstance(r, Failure) else selection(r) for r in done]
            if progress:
                progress(len(task))
    finally:
        for future in futures:
            future.cancel()
    if not remedies:
        return results
    return [r if isinstance(r, Failure) else with_remedies(r, request, on_offer) for r in results]
