"""Reading case and policy files."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, Literal

from valvekit.files.text import MEGABYTE, StrPath, read_bytes
from valvekit.files.toml import check_depth, parse_toml
from valvekit.model.duties.case import Case
from valvekit.model.duties.policy import policy_with
from valvekit.model.errors import InputError, Problem, naming_file
from valvekit.model.results.rating import Unknown
from valvekit.model.validation import UNKNOWN_KEY, as_toml, keys_at, validate

LARGEST_CASE = 1 * MEGABYTE
Pressures = Literal["gauge", "absolute"]


def parse_case(
    source: Mapping[str, Any] | str | bytes, *, pressures: Pressures | None = None
) -> Case:
    """Build a case from TOML text, or from the same keys as a dictionary.

    ``pressures`` says how to read a bare psi, bar or kPa where the case itself does not.
    """
    if isinstance(source, Mapping):
        data = dict(source)
        check_depth(data)
    else:
        data = parse_toml(source, LARGEST_CASE)
    return case_of(data, pressures)


def case_of(data: dict[str, Any], pressures: Pressures | None) -> Case:
    """Build a case from keys that are known not to be nested past the limit."""
    if pressures and isinstance(reference := data.get("reference", {}), dict):
        data["reference"] = {"pressure": pressures} | reference
    try:
        return validate(Case, data)
    except InputError as error:
        raise InputError(*(_as_lists_know_it(p, data) for p in error.problems)) from None


def _as_lists_know_it(problem: Problem, data: Any) -> Problem:
    """Say how to write an unknown key that a list would take, or that is in the wrong table."""
    if not problem.message.startswith(UNKNOWN_KEY) or problem.path[0] == "policy":
        return problem
    from valvekit.files.lists.keys import VALVE_LIST

    for step in problem.path:
        data = data[step]
    *here, written = (step for step in problem.path if isinstance(step, str))
    if isinstance(data, Mapping | list) or not (key := VALVE_LIST.key(written[:100])):
        return problem
    *home, name = key.path
    if home == ["point"] and name != "name" and name in keys_at(Case, ("fluid",)):
        home = here if here in (["point"], ["fluid", "gas"]) else ["fluid"]
    # Under [require] or [spray], "temperature" is more likely one of their own, cut short.
    may_stray = here in ([], ["fluid"], ["point"]) and key.name != "point"
    if name not in keys_at(Case, tuple(home)) or not (home == here or may_stray):
        return problem
    heading = "[[point]]" if home == ["point"] else f"[{'.'.join(home)}]"
    where = "" if home == here else f" under {heading}" if home else " above the first table"
    return replace(problem, message=f"{UNKNOWN_KEY} Write {name} = {as_toml(data)}{where}.")


def load_case(path: StrPath, *, pressures: Pressures | None = None) -> Case:
    """Read a case file. An `InputError` lists everything that is wrong with it."""
    with naming_file(path):
        return parse_case(read_bytes(path, LARGEST_CASE), pressures=pressures)


def load_case_to_rate(path: StrPath, unknown: Unknown, pressures: Pressures | None) -> Case:
    """Read a case file whose points may leave out the value that is to be solved for."""
    with naming_file(path):
        data = parse_toml(read_bytes(path, LARGEST_CASE), LARGEST_CASE)
        return parse_case(to_rate(data, unknown), pressures=pressures)


def to_rate(data: Mapping[str, Any], unknown: Unknown) -> Mapping[str, Any]:
    """Return a case's keys with a stand-in for the value to be solved for, where it is left out."""

    def filled(point: Any) -> Any:
        if not isinstance(point, dict) or (unknown != "flow" and "p2" in point):
            return point
        return ({"flow": "1 kg/h"} if unknown == "flow" else {"dp": "1 kPa"}) | point

    points = data.get("point")
    return {**data, "point": list(map(filled, points))} if isinstance(points, list) else data


def load_policy(path: StrPath) -> dict[str, Any]:
    """Read and check a policy file, and return its changes to the default policy."""
    with naming_file(path):
        changes = parse_toml(read_bytes(path, LARGEST_CASE), LARGEST_CASE)
        if changes.keys() == {"policy"} and isinstance(changes["policy"], dict):
            changes = changes["policy"]  # cut from a case file, with its headings
        policy_with(changes)
    return changes
