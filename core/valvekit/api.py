"""The functions that a Python caller uses. Each reads its arguments, and calls the engine."""

from collections.abc import Callable, Iterable
from numbers import Real
from typing import TYPE_CHECKING, Literal

from valvekit.arguments import (
    CaseLike,
    PolicyLike,
    RegistryLike,
    ValveLike,
    as_case,
    as_cases,
    as_list,
    as_policy,
    as_registry,
    as_valve_id,
    naming_case,
    wrong,
)
from valvekit.files.frames import DataFrame
from valvekit.files.text import StrPath
from valvekit.model.duties.case import Case
from valvekit.model.results.rating import Curves, Rating, Unknown
from valvekit.model.results.selection import Failure, Selection
from valvekit.model.units.display import UnitSystem
from valvekit.selection import curves as curving
from valvekit.selection import many, single
from valvekit.selection import rate as rating
from valvekit.selection.request import Names

if TYPE_CHECKING:
    from concurrent.futures import Executor

    from valvekit.files.lists.reader import ValveList


def select(
    case: CaseLike,
    registry: RegistryLike | None = None,
    *,
    only: Names = (),
    policy: PolicyLike | None = None,
    models: Names = (),
    published_only: bool = False,
    units: UnitSystem | None = None,
) -> Selection:
    """Rank every valve of a registry for a case.

    :param case: a `Case`, the path of a case file, or its keys as a dictionary.
    :param registry: by default, one of the installed plugins. In its place, catalogs or the paths
        of their files or folders are added to that one.
    :param only: leading parts of valve ids, such as ``"acme"`` or ``"acme/g1"``.
    :param policy: a policy file's path, or its keys. They win over the case's own.
    :param models: names of further models that decide.
    :param published_only: leave out valves whose Cv curve is derived or typical.
    :param units: for the text of findings; by default, as the case was written.
    """
    duty, registry, policy = as_case(case), as_registry(registry), as_policy(policy)
    with naming_case(case):
        return single.select(
            duty, registry, only=only, policy=policy, models=models,
            published_only=published_only, units=units,
        )  # fmt: skip


def size(
    case: CaseLike,
    valve: ValveLike | None = None,
    registry: RegistryLike | None = None,
    *,
    policy: PolicyLike | None = None,
    models: Names = (),
    units: UnitSystem | None = None,
) -> Selection:
    """Size and judge one valve. The result is a `Selection` with one candidate.

    :param valve: an id, or a candidate such as ``result.best``; by default, the case's ``[valve]``.
    """
    duty, registry, policy = as_case(case), as_registry(registry), as_policy(policy)
    valve = None if valve is None else as_valve_id(valve, duty, registry)
    with naming_case(case):
        return single.size(duty, valve, registry, policy=policy, models=models, units=units)


def rate(
    case: CaseLike,
    valve: ValveLike | None = None,
    registry: RegistryLike | None = None,
    *,
    travel: float,
    solve: Unknown,
    policy: PolicyLike | None = None,
    units: UnitSystem | None = None,
) -> Rating:
    """Solve each point for the flow, or the outlet pressure, of a valve at one travel.

    :param travel: in percent of full travel, as ``travel_percent`` in the result of `size`.
    :param solve: ``"flow"`` or ``"p2"``. The case's own value of it is ignored, and a file or a
        dictionary may leave it out.
    """
    if not isinstance(travel, Real):
        raise wrong("travel", travel, "a number, in percent of full travel.")
    duty, registry = as_case(case, solve), as_registry(registry)
    valve, policy = None if valve is None else as_valve_id(valve, duty, registry), as_policy(policy)
    with naming_case(case):
        return rating.rate(
            duty, valve, registry, travel=travel, solve=solve, policy=policy, units=units
        )


def curves(
    case: CaseLike,
    valve: ValveLike | None = None,
    registry: RegistryLike | None = None,
    *,
    policy: PolicyLike | None = None,
    models: Names = (),
) -> Curves:
    """Follow one valve along the system curve that is fitted through the case's points."""
    duty, registry, policy = as_case(case), as_registry(registry), as_policy(policy)
    valve = None if valve is None else as_valve_id(valve, duty, registry)
    with naming_case(case):
        return curving.curves(duty, valve, registry, policy=policy, models=models)


def select_many(
    cases: "Iterable[CaseLike] | ValveList | StrPath | DataFrame",
    executor: "Executor | None" = None,
    *,
    registry: RegistryLike | None = None,
    top: int | None = 3,
    progress: Callable[[int], object] | None = None,
    remedies: bool = False,
    only: Names = (),
    policy: PolicyLike | None = None,
    models: Names = (),
    published_only: bool = False,
    units: UnitSystem | None = None,
) -> list[Selection | Failure]:
    """Rank valves for many cases, with the same figures as `select` gives for each alone.

    A case that cannot be read or sized gives a `Failure` in its place. Other options are as for
    `select`.

    :param cases: each as `select` takes it; or a valve list, its path or a DataFrame. What the
        list's reader doubts of a tag is among its result's ``warnings``.
    :param executor: any `concurrent.futures.Executor`. The registry is sent to its workers, so
        they need the plugins' modules but not their entry points.
    :param top: the length of the shortlist kept, besides each vendor's best. ``None`` keeps every
        valve, which is several times slower and needs far more memory.
    :param progress: called with the number of cases just finished.
    :param remedies: look for the remedies of each poor result, which takes far longer than sizing.
    """
    if executor is not None and not hasattr(executor, "submit"):
        raise wrong("executor", executor, "an Executor. A registry goes by name, as registry=.")
    valves = as_list(cases)
    read = valves.cases if valves else as_cases(cases)
    results = many.select_many(
        [case for case in read if isinstance(case, Case)], executor,
        registry=as_registry(registry), top=top, progress=progress, remedies=remedies,
        only=only, policy=as_policy(policy), models=models, published_only=published_only,
        units=units,
    )  # fmt: skip
    if valves:
        from valvekit.report.lists.flat import of_every_tag

        return of_every_tag(valves, results)
    sized = iter(results)
    return [case if isinstance(case, Failure) else next(sized) for case in read]


def results_table(
    results: Selection | Failure | Iterable[Selection | Failure],
    valve_list: "ValveList | StrPath | DataFrame | None" = None,
    *,
    rows: Literal["tags", "points", "valves"] = "tags",
    units: UnitSystem | None = None,
) -> list[dict[str, str | float | None]]:
    """Return results as a flat table, with the headings of a list's results for keys.

    :param valve_list: the list that they are of, to add its own columns and the reader's notes.
    :param rows: a row for each tag, for each point of its best valve, or for each valve that fits.
    :param units: of the points' figures; by default, as most cases were written.
    """
    from valvekit.report.lists.flat import flat_table

    several = not isinstance(results, Selection | Failure) and isinstance(results, Iterable)
    listed: list[Selection | Failure] = list(results) if several else [results]  # type: ignore[arg-type, list-item]
    for result in listed:
        if not isinstance(result, Selection | Failure):
            raise wrong("results", result, "what select, size or select_many returns.")
    if (valves := as_list(valve_list)) is None and valve_list is not None:
        raise wrong("valve_list", valve_list, "what load_list returns, its path, or a DataFrame.")
    return flat_table(listed, valves, rows, units)
