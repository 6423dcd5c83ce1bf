"""Selecting and sizing for one case."""

from collections.abc import Mapping
from dataclasses import replace
from functools import cache
from typing import Any

from valvekit.model.duties.case import Case
from valvekit.model.results.lazily import Lazily
from valvekit.model.results.selection import RejectedLater, Selection
from valvekit.model.units.display import UnitSystem
from valvekit.registry.registry import Registry
from valvekit.registry.table import ValveTable
from valvekit.selection.duty.specification import Specification
from valvekit.selection.ranking.order import ValveRange
from valvekit.selection.ranking.ranker import Ranker
from valvekit.selection.remedies import with_remedies
from valvekit.selection.request import Names, Request, one_valve, range_of
from valvekit.selection.results.selection import selection_of


def rank(
    spec: Specification, registry: Registry, table: ValveTable, on_offer: ValveRange
) -> Selection:
    """Assess these valves in full for one duty."""
    (ranking,) = Ranker([spec], table, registry, on_offer).everything()
    return selection_of(ranking, registry, table, {})


def select(
    case: Case,
    registry: Registry | None = None,
    *,
    only: Names = (),
    policy: Mapping[str, Any] | None = None,
    models: Names = (),
    published_only: bool = False,
    units: UnitSystem | None = None,
) -> Selection:
    """Rank every valve of a registry for a case. `valvekit.select` explains the options."""
    request = Request.of(registry, policy, models, units)
    on_offer = range_of(request.registry, only, published_only)
    spec, registry, table = request.specify(case), request.registry, request.registry.table
    ranker = Ranker([spec], table, registry, on_offer)
    in_full = cache(lambda: selection_of(ranker.everything()[0], registry, table, {}))
    # A selected valve has its rank even if it is rejected.
    fitting = None if case.selected else ranker.fitting()
    if fitting is None:
        return with_remedies(in_full(), request, on_offer)
    result = with_remedies(selection_of(fitting, registry, table, {}), request, on_offer)
    # Most valves are plainly out, so they are sized only if someone asks how far.
    count = len(on_offer.valves)
    if registry.strict:
        in_full()  # a model that fails on those must raise here, not when they are read
    return replace(
        result,
        candidates=RejectedLater(in_full, result.candidates, count),
        ranking=Lazily(lambda: in_full().ranking, result.ranking, count),
    )


def size(
    case: Case,
    valve: str | None = None,
    registry: Registry | None = None,
    *,
    policy: Mapping[str, Any] | None = None,
    models: Names = (),
    units: UnitSystem | None = None,
) -> Selection:
    """Size and judge one valve: the one with this id, or else the case's own ``[valve]``.

    The result is a `Selection` with one candidate.
    """
    request = Request.of(registry, policy, models, units)
    table, on_offer = one_valve(case, valve, request.registry)
    result = rank(request.specify(case), request.registry, table, on_offer)
    return replace(result, assumptions=(*result.assumptions, *result.candidates[0].assumptions))
