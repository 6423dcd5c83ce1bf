"""Reading a project file. In memory a project is a `ValveList`, as a spreadsheet is."""

import re
from collections import Counter
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from valvekit.files.cases import Pressures, parse_case
from valvekit.files.cells import LARGEST_FILE, MOST_ROWS, over_limit
from valvekit.files.lists.reader import WARNING, ListEntry, ValveList
from valvekit.files.lists.unread import MEND
from valvekit.files.toml import check_depth, parse_toml
from valvekit.model.duties.policy import merged
from valvekit.model.duties.project import Carried, Project
from valvekit.model.errors import InputError, Problem, naming_file
from valvekit.model.validation import validate

_TABLE = re.compile(rb"(?m)^[ \t]*(\[\[ *(case|point) *\]\]|\[project\])[ \t]*(#|\r?$)")


def is_project(content: bytes, name: str) -> bool:
    """Whether a file that is given as a list is TOML."""
    head = content[:200_000].removeprefix(b"\xef\xbb\xbf")
    return name.casefold().endswith(".toml") or _TABLE.search(head) is not None


def parse_project(
    source: Mapping[str, Any] | str | bytes,
    name: str = "project",
    *,
    pressures: Pressures | None = None,
) -> ValveList:
    """Read a project from TOML, or from the same keys as a dictionary; ``name`` is for messages.

    A bad case spoils only its own tag. Each case gets the project's policy under its own.
    A case file is read as a project of one tag.
    """
    with naming_file(name):
        if isinstance(source, Mapping):
            check_depth(data := dict(source))
        else:
            data = parse_toml(source, LARGEST_FILE)
            if not data:
                raise InputError("this file is empty. Give a project or a valve list.")
        project = validate(
            Project, {"case": [{"tag": "untagged"} | data]} if "point" in data else data
        )
        if len(project.cases) > MOST_ROWS:
            raise over_limit("tags", MOST_ROWS)
    tags = Counter(_tag(case).casefold() for case in project.cases)
    entries = tuple(
        _entry(case, f"case {number}", project, tags, pressures)
        for number, case in enumerate(project.cases, 1)
    )
    notes = (" ".join(filter(None, ("Read as a project.", project.project.line))),)
    return ValveList(name, entries, (), notes, project.project, project.policy)


def keeping_pressures(valves: ValveList, pressures: Pressures | None) -> ValveList:
    """Record how to read a bare psi or bar in the tags that made no case, as the others do."""

    def kept(entry: ListEntry) -> ListEntry:
        if not entry.written or not isinstance(own := entry.written.get("reference", {}), dict):
            return entry
        return replace(entry, written={**entry.written, "reference": {"pressure": pressures} | own})

    return replace(valves, entries=tuple(map(kept, valves.entries))) if pressures else valves


def _tag(written: Mapping[str, Any]) -> str:
    return str(written.get("tag", "")).strip()[:500]


def _entry(
    written: dict[str, Any],
    place: str,
    project: Project,
    tags: Counter[str],
    pressures: Pressures | None,
) -> ListEntry:
    tag, carried, case = _tag(written), Carried(), None
    problems: tuple[Problem, ...] = ()
    keys = {key: value for key, value in written.items() if key not in Carried.model_fields}
    try:
        carried = validate(Carried, {k: v for k, v in written.items() if k not in keys})
        if carried.unread:
            raise InputError(carried.unread + MEND)
        if not tag:
            raise InputError(Problem("this key is missing. Add it.", "tag", ("tag",)))
        if tags[tag.casefold()] > 1:
            message = f"another case is also {tag}. Give each valve its own tag."
            raise InputError(Problem(message, "tag", ("tag",)))
        if project.policy and isinstance(own := keys.get("policy", {}), dict):
            keys["policy"] = merged(project.policy, own)
        case = parse_case(keys, pressures=pressures)
    except InputError as error:
        problems = tuple(
            p if carried.unread else replace(p, place=f"{place}, {p.place}".strip(", "))
            for p in error.problems
        )
    notes = tuple(WARNING + text for text in carried.warnings)
    return ListEntry(
        tag, place, case, problems, carried.columns, notes, carried.warnings,
        None if case else written,
    )  # fmt: skip
