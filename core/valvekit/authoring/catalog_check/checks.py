"""Checking catalog files and loaded catalogs, and their ids against each other."""

import os
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from valvekit.authoring.catalog_check.examination import CatalogData, Examination
from valvekit.authoring.catalog_check.report import CatalogIssue, CatalogReport
from valvekit.authoring.catalog_check.salvage import salvage
from valvekit.files.catalogs import (
    IMPORT_FIRST,
    LARGEST_CATALOG,
    AnyCatalog,
    catalog_files,
    is_table,
)
from valvekit.files.text import StrPath, file_error, read_bytes
from valvekit.files.toml import parse_toml
from valvekit.model.errors import InputError, KeyPath, Problem
from valvekit.model.hardware.actuator_catalog import ActuatorCatalog
from valvekit.model.hardware.catalog import Catalog
from valvekit.model.validation import validate
from valvekit.registry.editions import ids_in, supersedes
from valvekit.registry.registry import Registry


class _Checked(NamedTuple):
    source: CatalogData
    issues: list[CatalogIssue]
    #: ``None`` unless it passed its schema.
    catalog: AnyCatalog | None = None
    valves: int = 0


def check_catalogs(
    path: StrPath | Iterable[StrPath], registry: Registry | None = None
) -> CatalogReport:
    """Check catalog files, or all those in folders.

    The registry, by default the installed one, knows the trim designs and the vendors' models.
    Only a path that cannot be read raises an `InputError`; all else is in the report.
    """
    files: dict[Path, Path] = {}
    for one in [path] if isinstance(path, str | os.PathLike) else path:
        if not (found := catalog_files(one)):
            raise file_error(one, "this folder has no .toml files. Check the path.")
        files |= {file.resolve(): file for file in found}
    contents = {str(file): read_bytes(file, LARGEST_CATALOG) for file in files.values()}
    registry = registry or Registry.default()
    return _report([_check_file(*item, registry) for item in contents.items()], registry)


def check_catalog(catalog: AnyCatalog, registry: Registry | None = None) -> CatalogReport:
    """Check a catalog that is already loaded. Its id stands for the file."""
    registry = registry or Registry.default()
    source = CatalogData(catalog.id, catalog.model_dump(by_alias=True, exclude_unset=True))
    return _report([_examine(catalog, source, registry)], registry)


def check_content(file: str, content: bytes, registry: Registry | None = None) -> CatalogReport:
    """Check what is about to be written to a file."""
    registry = registry or Registry.default()
    return _report([_check_file(file, content, registry)], registry)


def _examine(catalog: AnyCatalog, source: CatalogData, registry: Registry) -> _Checked:
    if not isinstance(catalog, Catalog):
        return _Checked(source, [], catalog)
    examined = Examination(catalog, source, registry)
    return _Checked(source, examined.issues, catalog, examined.valves)


def _check_file(file: str, content: bytes, registry: Registry) -> _Checked:
    try:
        data = parse_toml(content, LARGEST_CATALOG)
    except InputError as error:
        unread = [Problem(IMPORT_FIRST)] if is_table(file) else error.problems
        issues = [CatalogIssue("error", "not-toml", p.message, file, p.place) for p in unread]
        return _Checked(CatalogData(file, {}), issues)
    source, of_actuators = CatalogData(file, data), "actuator" in data
    try:
        catalog = validate(ActuatorCatalog, data) if of_actuators else validate(Catalog, data)
    except InputError as error:
        problems = error.problems
    else:
        return _examine(catalog, source, registry)
    issues = [source.issue("error", "invalid", p.path, p.message) for p in problems]
    refused = [problem.path for problem in problems]
    if of_actuators or not (rest := salvage(data, refused)):
        return _Checked(source, issues)
    examined = Examination(rest, source, registry, refused)
    return _Checked(source, issues + examined.issues, valves=examined.valves)


def _paths(catalog: AnyCatalog) -> dict[str, KeyPath]:
    paths: list[KeyPath]
    if isinstance(catalog, Catalog):
        trims = enumerate(catalog.trims)
        paths = [("trim", i, "size", j, "size") for i, t in trims for j in range(len(t.sizes))]
    else:
        paths = [("actuator", i, "size") for i in range(len(catalog.actuators))]
    return dict(zip(ids_in(catalog), paths, strict=True))


def _clashes(
    checked: _Checked, results: list[_Checked], owners: dict[str, str], registry: Registry
) -> Iterator[CatalogIssue]:
    """Report ids that an earlier file, or another installed catalog, has too."""
    if (catalog := checked.catalog) is None:
        return
    ids, source = _paths(catalog), checked.source
    others = {other.source.file: other.catalog for other in results if other.catalog}
    installed: list[AnyCatalog] = [*registry.catalogs, *registry.actuator_catalogs]
    for place, other in (
        *others.items(),
        *((f'plugin "{registry.owner(c)}"', c) for c in installed),
    ):
        if supersedes(other, catalog):
            message = f"{place} has the newer edition {other.edition}, which is used in its place."
            yield source.issue("note", "older-edition", ("edition",), message)
            if place in others:
                return
    for name, path in ids.items():
        if (owner := owners.setdefault(name, source.file)) != source.file:
            message = f'the id "{name}" is also in {owner}. Rename one series, or remove one.'
            yield source.issue("error", "duplicate-id", path, message)
    for other in installed:
        same_series = other.id == catalog.id and other.content_hash != catalog.content_hash
        in_order = supersedes(other, catalog) or supersedes(catalog, other)
        if same_series and not in_order and ids.keys() & set(ids_in(other)):
            message = (
                f'plugin "{registry.owner(other)}" has another {other.id} with these ids, and the '
                "two cannot be used together. Give the newer a later edition, or rename the series."
            )
            yield source.issue("warning", "id-installed", ("series",), message)


def _report(results: list[_Checked], registry: Registry) -> CatalogReport:
    owners: dict[str, str] = {}
    issues = [
        issue
        for checked in results
        for issue in (*checked.issues, *_clashes(checked, results, owners, registry))
    ]
    files = tuple(checked.source.file for checked in results)
    faults = tuple(issue for issue in issues if issue.severity != "note")
    notes = tuple(issue for issue in issues if issue.severity == "note")
    return CatalogReport(files, sum(checked.valves for checked in results), faults, notes)
