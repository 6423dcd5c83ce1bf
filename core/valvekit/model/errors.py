"""Errors that say where the trouble is and how to cure it."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from difflib import get_close_matches
from typing import Any

KeyPath = tuple[str | int, ...]


@dataclass(frozen=True)
class Problem:
    """One thing wrong with an input."""

    message: str
    #: The place in words, such as ``point "max", p2``.
    place: str = ""
    #: The place as keys into the document, such as ``("point", 1, "p2")``.
    path: KeyPath = ()
    file: str = ""

    def __str__(self) -> str:
        return ": ".join(part for part in (self.file, self.place, self.message) if part)


class ValvekitError(Exception):
    """Base of every error that valvekit raises on purpose."""


class InputError(ValvekitError, ValueError):
    """A case, catalog, list, policy or option cannot be used. ``problems`` lists why."""

    def __init__(self, *problems: Problem | str) -> None:
        self.problems = tuple(p if isinstance(p, Problem) else Problem(p) for p in problems)
        super().__init__("\n".join(map(str, self.problems)))

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), self.problems


class PluginError(ValvekitError):
    """Plugins clash, or one failed under ``strict``."""


class PluginWarning(UserWarning):
    """A plugin failed, and the run goes on without it."""


@contextmanager
def naming_file(file: object, *, only_placed: bool = False) -> Iterator[None]:
    """Put a file's name on the problems raised inside, or only on those that name a key."""
    try:
        yield
    except InputError as error:
        named = (
            p if p.file or (only_placed and not p.place) else replace(p, file=str(file))
            for p in error.problems
        )
        raise InputError(*named) from None


def suggest(word: str, choices: Iterable[str], *, list_up_to: int = 12) -> str:
    """Return a cure for a misspelling: the nearest choice, or all of them if they are few."""
    by_folded = {choice.casefold(): choice for choice in choices}
    if nearest := get_close_matches(word.casefold()[:100], by_folded, n=1, cutoff=0.6):
        return f'Did you mean "{by_folded[nearest[0]]}"?'
    if 0 < len(by_folded) <= list_up_to:
        return f"Use one of: {', '.join(by_folded.values())}."
    return ""
