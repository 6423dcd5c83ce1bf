"""Keeping compiled catalogs on disk, so that a command need not parse them all again.

An entry is named for the catalog's content and for the code and data that compile it, so none is
ever stale. One that is damaged, or that cannot be read or written, costs only time.
"""

import hashlib
import os
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from threading import get_ident
from typing import Any

from valvekit.files.compiled import decode, encode
from valvekit.model.hardware.catalog import Catalog
from valvekit.model.hardware.evidence import credit_of, set_credit
from valvekit.registry.catalog_files import built_valves

_MOST_ENTRIES = 500
_SUFFIX = ".valves"
#: What a registry and a selection need to know of a catalog, beside its valves.
_HEAD = "id", "content_hash", "vendor", "series", "edition", "source", "generic"


class _Unparsed(Catalog):
    """A catalog that knows its head and its valves. Asked for more, it parses its file."""

    def __getattribute__(self, name: str) -> Any:
        own = object.__getattribute__(self, "__dict__")
        if name in own:
            return own[name]
        if name == "__class__":
            return Catalog
        if name == "_valves":
            return object.__getattribute__(self, name)
        if parse := own.get("_parse"):  # or another thread has just done so
            whole = parse()
            for part in ("__pydantic_fields_set__", "__pydantic_extra__", "__pydantic_private__"):
                object.__setattr__(self, part, getattr(whole, part))
            kept = {"_origin": own["_origin"]} if "_origin" in own else {}
            object.__setattr__(self, "__dict__", vars(whole) | kept)
        object.__setattr__(self, "__class__", Catalog)
        return getattr(self, name)


def cache_folder() -> Path | None:
    """Return the folder in ``VALVEKIT_CACHE``, or else the user's; ``None`` if that is "off"."""
    if named := os.environ.get("VALVEKIT_CACHE"):
        return None if named.casefold() == "off" else Path(named)
    from platformdirs import user_cache_path

    return user_cache_path("valvekit", appauthor=False)


@cache
def _compiler() -> bytes:
    """Return a hash of all that reads and compiles a catalog."""
    package, digest = Path(__file__).parents[1], hashlib.sha256()
    for folder in ("files", "model", "model/data", "model/hardware", "model/units"):
        for file in sorted((package / folder).iterdir()):
            if file.suffix in (".py", ".pyc", ".toml"):
                digest.update(file.read_bytes())
    return digest.digest()


def _entry(content: bytes) -> Path | None:
    folder = cache_folder()
    return folder and folder / (hashlib.sha256(_compiler() + content).hexdigest() + _SUFFIX)


def _seal(entry: Path, document: bytes) -> bytes:
    return hashlib.sha256(entry.name.encode() + document).hexdigest().encode()


def recall(content: bytes, parse: Callable[[], object]) -> Catalog | None:
    """Return the catalog of this content, if it has been kept."""
    try:
        if not ((entry := _entry(content)) and entry.is_file()):
            return None
        seal, _, document = entry.read_bytes().partition(b"\n")
        if seal != _seal(entry, document):
            return None
        head, valves, credits = decode(document)
        for valve, credit in zip(valves, credits, strict=True):
            set_credit(valve, credit)
        known = dict(zip(_HEAD, head, strict=True))
    except (OSError, RuntimeError, ValueError, LookupError, TypeError):
        return None
    catalog = object.__new__(_Unparsed)
    object.__setattr__(catalog, "__dict__", known | {"_parse": parse})
    object.__setattr__(catalog, "_valves", valves)
    return catalog


def keep(content: bytes, catalog: Catalog) -> None:
    """Compile a catalog, and keep that if it can be done."""
    with suppress(OSError, RuntimeError, TypeError):
        if not (entry := _entry(content)):
            return
        entry.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        scratch = entry.with_name(f"{os.getpid()}-{get_ident()}{_SUFFIX}")
        try:
            with scratch.open("wb") as stream:
                valves, head = built_valves(catalog), [getattr(catalog, key) for key in _HEAD]
                document = encode((head, valves, list(map(credit_of, valves))))
                stream.write(_seal(entry, document) + b"\n" + document)
            scratch.replace(entry)
        finally:
            scratch.unlink(missing_ok=True)
        if len(entries := list(entry.parent.glob(f"*{_SUFFIX}"))) > _MOST_ENTRIES:
            for old in sorted(entries, key=lambda file: file.stat().st_mtime)[: _MOST_ENTRIES // 4]:
                old.unlink()
