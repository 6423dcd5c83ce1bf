"""What a registry knows of the files behind its catalogs, which the layer above it reads."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import NamedTuple

from valvekit.model.errors import InputError
from valvekit.model.hardware.catalog import Catalog, Publication
from valvekit.model.hardware.valve import Valve, valves_of

_BROKEN: ContextVar[list[InputError] | None] = ContextVar("broken", default=None)


class Origin(NamedTuple):
    """The file that a catalog was read from, and whether it was one of a folder's."""

    file: str = ""
    in_folder: bool = False


def set_origin(catalog: Publication, origin: Origin) -> None:
    """Remember a catalog's file, beside its fields so that its hash and equality are unchanged."""
    object.__setattr__(catalog, "_origin", origin)


def origin_of(catalog: Publication) -> Origin:
    """Return a catalog's file; an empty one if a program built it."""
    origin: Origin = getattr(catalog, "_origin", Origin())
    return origin


def built_valves(catalog: Catalog) -> list[Valve]:
    """Return a catalog's valves, built once for all the registries that hold it."""
    if (valves := getattr(catalog, "_valves", None)) is None:
        object.__setattr__(catalog, "_valves", valves := valves_of(catalog))
    return list(valves)


@contextmanager
def gathering_broken(broken: list[InputError]) -> Iterator[None]:
    """Inside this, `load_catalogs` passes over a broken file and adds its error to the list.

    It reaches into plugins' hooks, which call `load_catalogs` themselves.
    """
    token = _BROKEN.set(broken)
    try:
        yield
    finally:
        _BROKEN.reset(token)


def pass_over(error: InputError) -> None:
    """Hand a broken file's error to whoever gathers them, or raise it if no one does."""
    if (broken := _BROKEN.get()) is None:
        raise error
    broken.append(error)
