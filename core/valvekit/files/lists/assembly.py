"""One tag's cells to a case, or to the reasons why they make none."""

from valvekit.files.cases import Pressures, case_of
from valvekit.files.lists.drafts import Draft, DraftPoint
from valvekit.files.lists.gathering import Gatherer, Values
from valvekit.files.lists.keys import FLOWS, KEYS, PROPERTIES
from valvekit.files.lists.phases import read_vapor_fraction, sort_phases
from valvekit.files.lists.unread import MEND
from valvekit.model.duties.case import Case
from valvekit.model.errors import InputError, Problem
from valvekit.model.units.quantities import parse_quantity
from valvekit.model.units.tables import ATMOSPHERE

_WRITTEN_ONCE = ("temperature", *(key.name for key in PROPERTIES))
_VAPOR_FRACTIONS = {name for name in KEYS if name.startswith("vapor") and "fraction" in name}
_KEY_AT = {key.path: key.name for key in KEYS.values()}


def assemble(draft: Draft, gatherer: Gatherer) -> Case | None:
    """Return a tag's case, or leave the reasons in ``draft.problems``."""
    shared = gatherer.gather(draft, draft.readings)
    own = [(point, gatherer.gather(draft, point.readings)) for point in draft.points]
    for warning in filter(None, shared.pop("list.warnings", "").split(" | ")):
        draft.warn(warning)
    if reason := shared.pop("list.unread", None):
        draft.problems[:] = [Problem(reason.replace(" | ", "\n") + MEND)]
    if draft.shutoff and "shutoff_dp" not in shared:
        shared |= _shutoff(draft, gatherer.gather(draft, draft.shutoff), gatherer.pressures)
    points = [] if draft.problems else _points(draft, own, shared)
    if draft.problems:
        return None
    data = _document(draft, shared, points)
    try:
        return None if draft.problems else case_of(data, gatherer.pressures)
    except InputError as error:
        kept = [point for point, _ in points]
        draft.problems += [_located(draft, kept, problem) for problem in error.problems]
        return None


def _shutoff(draft: Draft, values: Values, bare: Pressures | None) -> Values:
    """Work out the drop across the shut valve; with no outlet pressure, to the atmosphere."""
    if "p1" not in values:
        return {}
    inlet, outlet = (parse_quantity(values.get(key, "0 barg"), "pressure") for key in ("p1", "p2"))
    p1, p2 = (p.si + (ATMOSPHERE if (p.sense or bare) == "gauge" else 0) for p in (inlet, outlet))
    drop = f"{(p1 - p2) / 1e3:.6g} kPa"
    draft.notes.append(f"The shutoff drop, {drop}, is worked out from the shut-off column.")
    return {"shutoff_dp": drop}


def _points(
    draft: Draft, own: list[tuple[DraftPoint, Values]], shared: Values
) -> list[tuple[DraftPoint, Values]]:
    """Lay the whole tag's values under each point's, and drop the points that are not in use."""
    for_all = {key: shared.pop(key) for key in list(shared) if key in KEYS and KEYS[key].per_point}
    used = [(point, values) for point, values in own if FLOWS & (values.keys() | for_all.keys())]
    for point, values in own:
        if FLOWS & (values.keys() | for_all.keys()):
            continue
        struck_out = any(r.column.key in FLOWS for r in point.readings)
        says_more = any(all(v.get(key) != x for _, v in used) for key, x in values.items())
        if not point.optional or (says_more and not struck_out):
            named = f'point "{point.name}"' if point.name else "this point"
            cure = "Give one (0 for a shut valve), or remove the point"
            draft.refuse(f"{named} has no flow. {cure}.", point.row)
        elif used and (values or struck_out):
            draft.notes.append(f'Point "{point.name}" has no flow, and is left out.')
    for key, value in for_all.items():
        if point_name := next((p.name for p, v in used if v.get(key, value) != value), None):
            draft.refuse(
                f'the {key} is given for all points as "{value}", and otherwise for point '
                f'"{point_name}". Keep one of them.'
            )
    if not used and not draft.problems:
        draft.refuse("this tag has no flow. Fill in its process data, or remove it.")
    if draft.written_once and len(used) > 1:
        for_all |= _written_once(draft, used)
    return [(point, for_all | values) for point, values in used]


def _written_once(draft: Draft, used: list[tuple[DraftPoint, Values]]) -> Values:
    """Return what describes the fluid at one point and is left empty at the others."""
    for_all = {}
    for key in _WRITTEN_ONCE:
        given = [values[key] for _, values in used if key in values]
        struck_out = sum(r.column.key == key for point, _ in used for r in point.readings) > 1
        if len(given) == 1 and not struck_out and not any("quality" in v for _, v in used):
            for_all[key] = given[0]
            draft.notes.append(f"The {key} is written once, and taken for every point.")
    return for_all


def _add_components(draft: Draft, shared: Values) -> None:
    """Columns of mole fractions are the fluid, unless they only give what a named one contains."""
    components = {name: x for name, x in shared.pop("components").items() if x}
    columns = [r.column for r in draft.readings if r.column.meaning.component in components]
    whole = 100 if any("%" in column.heading for column in columns) else 1
    total = sum(components.values())
    is_whole = total > 0.9 * whole or (len(components) > 1 and abs(total - 1) < 0.01)
    if components and "fluid" in shared and "composition" not in shared and not is_whole:
        listed = ", ".join(components)
        draft.warn(f"The shares of {listed} are no whole composition, and are not allowed for.")
    elif components:
        shared["composition"] = shared.get("composition", {}) | components


def _add_lowest(shared: Values) -> None:
    """Of a design range's low end and a column of its own, the colder counts."""
    if lows := shared.pop("lowest of the range", None):
        lows += filter(None, [shared.get(key := "lowest_design_temperature")])
        shared[key] = min(lows, key=lambda low: parse_quantity(low, "temperature").si)


def _document(draft: Draft, shared: Values, points: list[tuple[DraftPoint, Values]]) -> Values:
    """Put the values where a case file has them."""
    if "components" in shared:
        _add_components(draft, shared)
    if "composition" in shared and (name := shared.pop("fluid", None)):
        draft.notes.append(f'The fluid is taken by its composition, not by the name "{name}".')
    if "outlet_size" in shared and "pipe_size" in shared and "inlet_size" not in shared:
        shared["inlet_size"] = shared.pop("pipe_size")
    # Noise depends on the wall downstream, so that side's schedule is the one that counts.
    for side in ("outlet_size", "pipe_size", "inlet_size"):
        if schedule := shared.pop(f"schedule of {side}", None):
            shared.setdefault("schedule", schedule)
    _add_lowest(shared)
    data: Values = {"tag": draft.tag, "point": []}
    for name, value in shared.items():
        *tables, key = KEYS[name].path
        table = data
        for step in tables:
            table = table.setdefault(step, {})
        table[key] = value
    for point, values in points:
        try:
            if not _VAPOR_FRACTIONS.isdisjoint(values) and (
                note := read_vapor_fraction(values, data)
            ):
                draft.note(note)
            sort_phases(values, data)
        except ValueError as error:
            draft.refuse(f"{error}.", point.row)
        if "p1" not in values:
            named = f' of point "{point.name}"' if point.name else ""
            draft.refuse(f"the inlet pressure p1{named} is empty. Fill it in.", point.row)
        data["point"].append({"name": point.name, **values} if point.name else values)
    return data


def _located(draft: Draft, points: list[DraftPoint], problem: Problem) -> Problem:
    """Move a problem from its place in the case to its place in the sheet."""
    path, readings, row = problem.path, draft.readings, draft.row
    if len(path) > 1 and path[0] == "point" and isinstance(path[1], int):
        point = points[path[1]]
        path, readings, row = ("point", *path[2:]), point.readings + readings, point.row
    words = tuple(map(str, path))
    key = _KEY_AT.get(words) or _KEY_AT.get(words[:2], "")
    for reading in readings:
        if reading.column.key in (key, f"liquid_{key}", f"gas_{key}"):
            return Problem(problem.message, draft.place(reading))
    return Problem(problem.message, f"{draft.sheet.place(row)}, {problem.place}".strip(", "))
