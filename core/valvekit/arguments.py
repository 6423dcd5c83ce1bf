"""What a Python caller passes, turned into what the engine takes; or an error that says what to."""

import os
from collections.abc import Iterable, Iterator, Mapping
from contextlib import AbstractContextManager, nullcontext
from pathlib import Path
from typing import TYPE_CHECKING, Any

from valvekit.files.cases import load_case, load_case_to_rate, load_policy, parse_case, to_rate
from valvekit.files.catalogs import AnyCatalog, is_table, named_catalogs
from valvekit.files.frames import DataFrame
from valvekit.files.text import StrPath, file_error
from valvekit.model.duties.case import Case
from valvekit.model.duties.policy import Policy
from valvekit.model.errors import InputError, naming_file
from valvekit.model.hardware.valve import Valve, inline_valve
from valvekit.model.results.candidate import Candidate
from valvekit.model.results.rating import Unknown
from valvekit.model.results.selection import Failure
from valvekit.registry.registry import Registry
from valvekit.selection.request import or_default

if TYPE_CHECKING:
    from valvekit.files.lists.reader import ValveList

CaseLike = Case | StrPath | Mapping[str, Any]
ValveLike = str | Candidate | Valve
PolicyLike = Mapping[str, Any] | StrPath | Policy
RegistryLike = Registry | StrPath | AnyCatalog | Iterable[StrPath | AnyCatalog]

_FOR_MANY = "A valve list or a project goes to select_many."


def wrong(name: str, given: object, wanted: str) -> InputError:
    """Build the error for an argument of the wrong type."""
    return InputError(f"{name}: this is of type {type(given).__name__}. Pass {wanted}")


def _is_toml_text(given: object) -> bool:
    return isinstance(given, str) and "\n" in given.strip()


def as_case(given: CaseLike, unknown: Unknown | None = None) -> Case:
    """Return a case. One that is read here may leave out the ``unknown`` that is solved for."""
    if isinstance(given, Case):
        return given
    if isinstance(given, Mapping):
        return parse_case(to_rate(given, unknown) if unknown else given)
    if not isinstance(given, str | os.PathLike):
        raise wrong("case", given, f"a Case, the path of a case file, or its keys. {_FOR_MANY}")
    if _is_toml_text(given):
        raise InputError("case: this is text, not a path. Pass parse_case(text).")
    try:
        return load_case_to_rate(given, unknown, None) if unknown else load_case(given)
    except InputError as error:
        is_project = any(problem.path == ("case",) for problem in error.problems)
        if is_project or is_table(given):
            raise file_error(given, f"this is not a case file. {_FOR_MANY}") from None
        raise


def naming_case(given: object) -> AbstractContextManager[None]:
    """Where a case came as a path, name its file in what the engine finds wrong with it."""
    is_path = isinstance(given, str | os.PathLike)
    return naming_file(given, only_placed=True) if is_path else nullcontext()


def as_valve_id(given: ValveLike, case: Case, registry: Registry) -> str | None:
    """Return a valve's id, or ``None`` for the case's own ``[valve]``."""
    if isinstance(given, str):
        return given
    if not isinstance(given, Candidate | Valve):
        raise wrong("valve", given, "a valve's id, or a candidate such as result.best.")
    if case.valve and given.id == inline_valve(case.valve).id:
        return None
    if not registry.has_valve(given.id):
        raise InputError(
            f'valve: "{given.id}" is in none of these catalogs. Pass the same case and registry '
            "as for the result that it came from."
        )
    return given.id


def as_policy(given: PolicyLike | None) -> Mapping[str, Any] | None:
    """Return the changes to the default policy."""
    if given is None or isinstance(given, Mapping):
        return given
    if isinstance(given, Policy):
        return given.model_dump(mode="json")
    if isinstance(given, str | os.PathLike):
        return load_policy(given)
    raise wrong("policy", given, "the path of a policy file, or its keys as a dictionary.")


def as_registry(given: RegistryLike | None) -> Registry:
    """Return the registry given, or else the default one with any catalogs given."""
    if isinstance(given, Registry | None):
        return or_default(given)
    if isinstance(given, str | Mapping | AnyCatalog) or not isinstance(given, Iterable):
        return or_default(None).with_catalogs(_read([given]))
    return or_default(None).with_catalogs(_read(given))


def _read(catalogs: Iterable[object]) -> Iterator[AnyCatalog]:
    for catalog in catalogs:
        if isinstance(catalog, AnyCatalog):
            yield catalog
        elif isinstance(catalog, str | os.PathLike):
            yield from named_catalogs([catalog])
        else:
            raise wrong("registry", catalog, "a Registry, or paths of catalog files or folders.")


def as_list(given: object) -> "ValveList | None":
    """Return a valve list, if that is what was given: read, or as a path or a DataFrame."""
    from valvekit.files.lists.reader import ValveList, load_list

    if isinstance(given, str | os.PathLike | DataFrame):
        return load_list(given)
    return given if isinstance(given, ValveList) else None


def as_cases(given: object) -> list[Case | Failure]:
    """Return each of some cases, or why it cannot be read."""
    if isinstance(given, Case | Mapping) or not isinstance(given, Iterable):
        raise wrong("cases", given, "a list of cases, a valve list or its path, or a DataFrame.")
    return [case if isinstance(case, Case) else _or_failure(case) for case in given]


def _or_failure(given: object) -> Case | Failure:
    if not isinstance(given, Mapping | str | os.PathLike):
        raise wrong("cases, an item", given, "Cases, paths of case files, or their keys.")
    try:
        return as_case(given)
    except InputError as error:
        tag = given.get("tag", "") if isinstance(given, Mapping) else Path(given).stem
        return Failure(str(tag), str(error))
