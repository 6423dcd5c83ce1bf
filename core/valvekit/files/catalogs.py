"""Reading valve and actuator catalogs."""

import os
from collections.abc import Iterable, Iterator, Mapping
from functools import lru_cache, partial
from pathlib import Path
from typing import Any

from valvekit.files.catalog_cache import keep, recall
from valvekit.files.text import MEGABYTE, StrPath, file_error, read_bytes
from valvekit.files.toml import parse_toml
from valvekit.model.errors import InputError, Problem, naming_file
from valvekit.model.hardware.actuator_catalog import ActuatorCatalog
from valvekit.model.hardware.catalog import Catalog
from valvekit.model.hardware.catalog_faults import catalog_faults
from valvekit.model.units.fields import KeyValueError
from valvekit.model.validation import locate, validate
from valvekit.registry.catalog_files import Origin, pass_over, set_origin

LARGEST_CATALOG = 5 * MEGABYTE
AnyCatalog = Catalog | ActuatorCatalog
IMPORT_FIRST = "this is a table, not a catalog. Make one of it with `valvekit catalog import`."
_NO_FILES = "this folder has no .toml files. Check the path."


def problems_of(faults: Iterable[KeyValueError], data: Mapping[str, Any]) -> list[Problem]:
    """Place the faults of a catalog in its file's data."""
    located = ((fault, *locate(data, fault.path)) for fault in faults)
    return [Problem(f"{fault}.", place, path) for fault, path, place in located]


def parse_catalog(content: str | bytes) -> AnyCatalog:
    """Build a catalog from TOML text. One with ``[[actuator]]`` tables is an actuator catalog."""
    data = parse_toml(content, LARGEST_CATALOG)
    if "actuator" in data:
        return validate(ActuatorCatalog, data)
    catalog = validate(Catalog, data)
    if problems := problems_of(catalog_faults(catalog), data):
        raise InputError(*problems)
    return catalog


def is_table(path: StrPath) -> bool:
    """Whether a file is named as a spreadsheet's are."""
    return Path(path).suffix.lower() in (".csv", ".tsv", ".xlsx", ".xlsm", ".xlsb", ".xls", ".ods")


def catalog_files(path: StrPath) -> list[Path]:
    """Return a file itself, or the TOML files in a folder and below it."""
    if not Path(path).is_dir():
        return [Path(path)]
    found = (file for file in Path(path).rglob("*") if file.suffix.lower() == ".toml")
    return sorted(file for file in found if not file.name.startswith(".") and not file.is_dir())


@lru_cache(maxsize=128)
def _parsed(content: bytes, origin: Origin) -> AnyCatalog:
    """Parse a file once, however many registries a program builds. Catalogs are frozen."""
    parse = partial(parse_catalog, content)
    catalog: AnyCatalog | None = recall(content, parse)
    if catalog is None:
        catalog = parse()
        if isinstance(catalog, Catalog):
            keep(content, catalog)
    set_origin(catalog, origin)
    return catalog


def _load_file(file: Path, *, in_folder: bool) -> AnyCatalog:
    with naming_file(file):
        content = read_bytes(file, LARGEST_CATALOG)
        try:
            return _parsed(content, Origin(str(file), in_folder))
        except InputError:
            if is_table(file):
                raise InputError(IMPORT_FIRST) from None
            raise


def load_catalogs(path: StrPath) -> list[AnyCatalog]:
    """Read a catalog file, or every catalog in a folder.

    A broken file is an `InputError`, except in a plugin's hook: there it costs only itself, and
    the registry names it in a warning.
    """
    catalogs, files = [], catalog_files(path)
    if not files:
        pass_over(file_error(path, _NO_FILES))
    for file in files:
        try:
            catalogs.append(_load_file(file, in_folder=file != Path(path)))
        except InputError as error:
            pass_over(error)
    return catalogs


def named_catalogs(paths: Iterable[StrPath]) -> Iterator[AnyCatalog]:
    """Yield the catalogs that a user names, as a registry reads them.

    A broken file in a folder costs only itself. One that is named is an error.
    """
    for path in paths:
        if not catalog_files(path):
            raise file_error(path, _NO_FILES)
        if Path(path).is_dir():
            yield from load_catalogs(path)
        else:
            yield _load_file(Path(path), in_folder=False)


def user_catalog_paths() -> list[Path]:
    """Return the paths in ``VALVEKIT_CATALOGS``, and the user's folder if it has any catalogs."""
    listed = os.environ.get("VALVEKIT_CATALOGS", "").split(os.pathsep)
    folder = user_catalog_folder()
    own = [folder] if folder.is_dir() and catalog_files(folder) else []
    return [Path(path) for path in listed if path] + own


def user_catalog_folder() -> Path:
    """Return the folder whose catalogs are always loaded."""
    from platformdirs import user_data_path

    return user_data_path("valvekit", appauthor=False) / "catalogs"
