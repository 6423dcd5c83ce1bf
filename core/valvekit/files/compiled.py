"""Compiled valves as JSON, and back. Only the kinds of data listed here can be built from it.

The document is a table of values, in which each distinct one stands once: first the numbers and
text, then what is made of them, as a kind and the places of its parts.
"""

import json
from collections.abc import Callable, Iterable
from dataclasses import fields
from itertools import chain
from typing import Any

from pydantic_core import from_json

from valvekit.model.hardware.evidence import Claim, Credit, ProvenSeat
from valvekit.model.hardware.valve import Points, Valve, ValveSeat

_PLAIN = type(None), bool, int, float, str
#: Each of these is stored as the attributes in which it differs from the one before.
_RECORDS = Valve, ValveSeat, Credit
_SEQUENCES: dict[type, Callable[[Iterable[Any]], Any]] = {
    tuple: tuple, list: list, frozenset: frozenset,
    Points: Points._make, Claim: Claim._make, ProvenSeat: ProvenSeat._make,
}  # fmt: skip
_KINDS = (*_SEQUENCES, dict, *_RECORDS)
_ATTRIBUTES = {kind: [field.name for field in fields(kind)] for kind in _RECORDS}


class _Table:
    """Plain values are placed from the end backwards, so that one pass can number both sorts."""

    def __init__(self) -> None:
        self.plain: list[object] = []
        self.compound: list[list[int]] = []
        self._places: dict[object, int] = {}
        self._by_identity: dict[int, int] = {}
        self._last: dict[type, dict[str, Any]] = {kind: {} for kind in _RECORDS}

    def place(self, value: Any) -> int:
        """Add a value if it is new. Values must stay alive, as they are known by identity too."""
        if (place := self._by_identity.get(id(value))) is None:
            place = self._by_identity[id(value)] = self._new_place(value)
        return place

    def _new_place(self, value: Any) -> int:
        kind = type(value)
        if kind in _PLAIN:
            if (key := (kind, value or repr(value))) not in self._places:
                self.plain.append(value)
                self._places[key] = -len(self.plain)
            return self._places[key]
        if kind not in _KINDS:
            raise TypeError(f"a {kind.__name__} cannot be stored")
        if kind in _RECORDS:
            own = {name: self.place(getattr(value, name)) for name in _ATTRIBUTES[kind]}
            last, self._last[kind] = self._last[kind], own
            changed = [(self.place(name), at) for name, at in own.items() if at != last.get(name)]
            self.compound.append([_KINDS.index(kind), *chain.from_iterable(changed)])
            return len(self.compound) - 1
        parts = chain.from_iterable(value.items()) if kind is dict else value
        entry = _KINDS.index(kind), *map(self.place, parts)
        if entry not in self._places:
            self._places[entry] = len(self.compound)
            self.compound.append(list(entry))
        return self._places[entry]


def encode(value: tuple[object, ...]) -> bytes:
    """Return the document of a value, or raise `TypeError` if it holds another kind of thing."""
    table = _Table()
    table.place(value)
    return json.dumps([table.plain[::-1], table.compound], separators=(",", ":")).encode()


def decode(document: bytes) -> Any:
    """Return the value that `encode` was given."""
    plain, compound = from_json(document)
    values: list[Any] = [None] * len(compound) + plain
    last: dict[type, dict[str, Any]] = {kind: {} for kind in _RECORDS}
    for place, entry in enumerate(compound):
        kind, parts = _KINDS[entry[0]], map(values.__getitem__, entry[1:])
        if kind in _SEQUENCES:
            values[place] = _SEQUENCES[kind](parts)
        elif kind is dict:
            values[place] = dict(zip(parts, parts, strict=True))
        else:
            last[kind].update(zip(parts, parts, strict=True))
            values[place] = record = object.__new__(kind)
            object.__setattr__(record, "__dict__", last[kind].copy())
    return values[len(compound) - 1]
