"""Catalogs that have the same ids: editions of one series, or a clash."""

import re

from valvekit.model.errors import PluginError
from valvekit.model.hardware.actuator_catalog import ActuatorCatalog
from valvekit.model.hardware.catalog import Catalog, size_suffixes, slug
from valvekit.registry.catalog_files import origin_of

#: The owner of the user's own catalogs, and the bundled plugin that reads those on disk.
LOCAL = "local"
#: A catalog, after the name of the plugin that supplied it.
Owned = tuple[str, Catalog | ActuatorCatalog]
_MONTHS = "jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"
_YEAR = re.compile(r"(?<!\d)(?:19|20)\d\d(?=\D|$|\d{4}(?!\d))")


def ids_in(catalog: Catalog | ActuatorCatalog) -> list[str]:
    """Return the ids of a catalog's valves or actuators, in its own order."""
    if isinstance(catalog, ActuatorCatalog):
        return [f"{catalog.id}/{slug(actuator.size)}" for actuator in catalog.actuators]
    return [f"{catalog.id}/{slug(t.id)}/{end}" for t in catalog.trims for end in size_suffixes(t)]


def _steps(edition: str) -> list[tuple[str, int]]:
    """Return what counts in an edition's name, the weightiest first."""
    text, steps = edition.casefold(), []
    if year := _YEAR.search(text):
        steps.append(("year", int(year[0])))
        date = re.search(r"(\d\d?)([./-])(\d\d?)\2$", before := text[: year.start()])
        if date and (date[2] == "." or int(date[1]) > 12):
            before = f"{date[3]} {date[1]} {before[: date.start()]}"
        elif date and int(date[3]) <= 12 and date[1] != date[3]:
            return [*steps, ("day or month", 0)]
        text = f"{before} {text[year.end() :]}"
    words = re.findall(r"\d{1,9}|[^\W\d_]+", re.sub(r"\b[rv][. ]?(?=\d)", "", text))
    steps += [("number", _MONTHS.index(w[:3]) + 1) for w in words if w[:3] in _MONTHS]
    steps += [
        ("number", int(word)) if word.isdecimal() else ("letter", ord(word))
        for word in words
        if word.isdecimal() or len(word) == 1
    ]
    return steps


def is_newer(edition: str | None, other: str | None) -> bool:
    """Whether an edition is plainly later than another: by its date, number or letter.

    >>> is_newer("2.10", "2.9"), is_newer("Jan 2026", "2025-11"), is_newer("Rev B", "2025")
    (True, True, False)
    """
    own, its = _steps(edition or ""), _steps(other or "")
    if not own or not its:
        return False
    for (kind, value), (other_kind, other_value) in zip(own, its, strict=False):
        if kind != other_kind or value != other_value:
            return kind == other_kind and value > other_value
    return len(own) > len(its)


def supersedes(catalog: Catalog | ActuatorCatalog, other: Catalog | ActuatorCatalog) -> bool:
    """Whether a catalog is a newer edition of another. Files that share no id are one's parts."""
    return (
        catalog.id == other.id
        and isinstance(catalog, Catalog) == isinstance(other, Catalog)
        and is_newer(catalog.edition, other.edition)
        and not set(ids_in(catalog)).isdisjoint(ids_in(other))
    )


def _may_replace(first: Owned, second: Owned) -> bool:
    """No plugin can push out another's catalog by calling its own newer."""
    return first[0] == second[0] or LOCAL in (first[0], second[0])


def _place(owner: str, catalog: Catalog | ActuatorCatalog) -> str:
    supplier = "your catalog" if owner == LOCAL else f'plugin "{owner}"'
    return f"{supplier} ({origin_of(catalog).file or catalog.source[:60]})"


def newest(catalogs: list[Owned]) -> tuple[list[Owned], list[str]]:
    """Return the catalogs less the older editions, and a note for each of those."""
    kept, notes = [], []
    for own in catalogs:
        used = own
        for other in catalogs:
            if supersedes(other[1], used[1]) and _may_replace(other, used):
                used = other
        if used is own:
            kept.append(own)
        else:
            notes.append(
                f"{own[1].id}: edition {used[1].edition} of {_place(*used)} is used, in place of "
                f"edition {own[1].edition} of {_place(*own)}."
            )
    return kept, notes


def clash(valve_id: str, first: Owned, second: Owned) -> PluginError:
    """Build the error for two catalogs that have one valve."""
    cure = "disable one plugin"
    if _may_replace(first, second):
        cure = 'give each an edition, such as "2026-01", so that the newer is used'
    return PluginError(
        f'the valve id "{valve_id}" belongs to both {_place(*first)} and {_place(*second)}. '
        f"Rename one series, or {cure}."
    )
