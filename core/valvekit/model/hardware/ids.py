"""Valve ids as people type them: DN50 is the 2 in valve."""

import re
from collections.abc import Collection
from contextlib import suppress

from valvekit.model.errors import suggest
from valvekit.model.hardware.catalog import slug
from valvekit.model.units.quantities import parse_size

_SIZE = re.compile(
    r'(?i)((?:dn|nps)[\s.-]*[\d.]+|[\d.,/\s½¼¾-]+(?:mm|inch|in|"))(?:[\s_-]+(.*))?', re.DOTALL
)
_PARTS = "a maker", "a series", "a trim"
#: Errors reach the command line and Python alike.
ADD_CATALOG = "--catalog (in Python, registry=)"


def plain_id(typed: str) -> str:
    """Return a valve's id, or its leading parts, as the catalogs spell it.

    >>> plain_id("Acme/K2/linear/DN50-kvs25")
    'acme/k2/linear/2in-kvs25'
    """
    parts = typed[:1000].strip().strip("/").split("/", 3)
    if len(parts) == 4 and (found := _SIZE.fullmatch(parts[3].strip())):
        with suppress(ValueError):
            parts[3] = f"{parse_size(found[1]).inches:g}in {found[2] or ''}"
    return "/".join(map(slug, parts))


def id_cure(typed: str, ids: Collection[str]) -> str:
    """Say what may have been meant by an id that is not among these."""
    wanted = plain_id(typed)
    depth = wanted.count("/") + 1
    leading = sorted({"/".join(name.split("/")[:depth]) for name in ids})
    if depth <= len(_PARTS) and wanted in leading:
        return (
            f"That is {_PARTS[depth - 1]}, not one valve. Select with --only {wanted} (in Python, "
            f"only=) to rank its valves, or see their ids with `valvekit catalog show {wanted}`."
        )
    maker, makers = wanted.partition("/")[0], sorted({name.partition("/")[0] for name in ids})
    if maker not in makers:
        near = suggest(maker, makers, list_up_to=0) and suggest(wanted, leading, list_up_to=0)
        loaded = near or f"The makers loaded are: {', '.join(makers[:30]) or 'none'}."
        return f"{loaded} Add another maker's catalog with {ADD_CATALOG}."
    trim, _, last = wanted.rpartition("/")
    size = f"{trim}/{last.partition('-')[0]}"
    if trim.count("/") == 2 and (alike := [n for n in ids if f"{n}-".startswith(f"{size}-")]):
        ends = ", ".join(name.rpartition("/")[2] for name in alike[:30])
        return f"That size has: {ends}. Its largest port or coefficient takes no suffix."
    return suggest(wanted, leading) or "`valvekit catalog list` shows the series."
