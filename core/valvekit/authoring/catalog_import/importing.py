"""From a table's file to a catalog's, checked on the way."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from valvekit.authoring.catalog_check import CatalogReport
from valvekit.authoring.catalog_check.checks import check_content
from valvekit.authoring.catalog_import import words
from valvekit.authoring.catalog_import.layout import Reading, SheetReader
from valvekit.authoring.catalog_import.options import ImportOptions
from valvekit.authoring.catalog_import.trims import Trims
from valvekit.authoring.catalog_import.values import Values, refusal
from valvekit.authoring.catalog_writer import catalog_toml
from valvekit.files.catalogs import LARGEST_CATALOG, is_table
from valvekit.files.cells import Grid, Sheet, over_limit
from valvekit.files.grid import read_grid
from valvekit.files.text import StrPath, check_size, file_error, read_bytes
from valvekit.model.errors import InputError, Problem, naming_file, suggest
from valvekit.model.hardware.catalog import FACTORS
from valvekit.model.units.quantities import parse_pressure_rating
from valvekit.registry.registry import Registry
from valvekit.report.writing import write_file

MOST_CELLS = 100_000
_SHARED = (
    "pressure_classes", "body_materials", "classes_by_material", "trim_materials", "seats",
    "end_connections", "link", "rangeability", "max_dp", "min_temperature", "max_temperature",
)  # fmt: skip


@dataclass(frozen=True)
class ImportedCatalog:
    """A catalog that was written, what had to be assumed, and what its check found."""

    path: Path
    notes: tuple[str, ...]
    report: CatalogReport

    def to_dict(self) -> dict[str, Any]:
        """Return the outcome as plain data, for JSON."""
        return self.report.to_dict() | {"output": str(self.path), "notes": list(self.notes)}


def import_catalog(
    table: StrPath,
    output: StrPath | None = None,
    options: ImportOptions | None = None,
    registry: Registry | None = None,
    *,
    overwrite: bool = False,
) -> ImportedCatalog:
    """Write a Cv table as a catalog, by default beside it. One with errors is not written."""
    source = Path(table)
    content = read_bytes(source, LARGEST_CATALOG)
    target = Path(output) if output else source.with_suffix(".toml")
    if target.exists() and target.samefile(source):
        raise file_error(target, "this is the table itself. Give another name with -o.")
    if is_table(target):
        raise file_error(target, "a catalog is a TOML file. Give -o a name that ends in .toml.")
    if target.exists() and not overwrite:
        raise file_error(target, "this exists already. Give another name with -o, or --force.")
    with naming_file(source):
        check_size(content, LARGEST_CATALOG)
        data, notes = _catalog_of(
            read_grid(content, str(source)), source, options or ImportOptions()
        )
        text = catalog_toml(data, "\n".join([f"Imported from {source.name}.", *notes]))
        report = check_content(str(target), text.encode(errors="replace"), registry)
        if report.errors:
            raise InputError(*(Problem(issue.message, issue.place) for issue in report.errors))
    write_file(target, text.encode(errors="replace"))
    return ImportedCatalog(target, notes, report)


def _unseen(sheet: Sheet) -> Iterator[str]:
    if struck := sorted({row for row, _ in sheet.struck}):
        rows = ", ".join(map(str, struck[:20]))
        yield f'Struck-through text was passed over in sheet "{sheet.name}", row {rows}.'
    if sheet.hides:
        yield f'Sheet "{sheet.name}" has hidden cells, which were read like the others.'


def _readings(grid: Grid, only: str | None, notes: list[str]) -> list[Reading]:
    names = [sheet.name for sheet in grid.sheets]
    if only and only not in names:
        raise InputError(
            f'there is no sheet "{only}". {suggest(only, filter(None, names))}'.strip()
        )
    sheets = [sheet for sheet in grid.sheets if not only or sheet.name == only]
    if sum(len(row.cells) for sheet in sheets for row in sheet.rows) > MOST_CELLS:
        raise over_limit("cells", MOST_CELLS)
    readings: list[Reading] = []
    for sheet in sheets:
        reader = SheetReader(sheet)
        found = [] if sheet.hidden and not only else list(reader.readings())
        ignored = reader.ignored if found or not sheet.rows else [f'the sheet "{sheet.name}"']
        if ignored:
            notes.append(f"Not read: {', '.join(dict.fromkeys(ignored))}.")
        readings += found
        notes += _unseen(sheet) if found else ()
    if not readings:
        raise InputError(
            'no table of capacities was found. Give it a row of headings with "size" and either '
            'the travels ("10%", "20%", ...), or "travel" and "Cv", or "Kvs"; and rows below.'
        )
    return readings


def _column(readings: list[Reading], role: str) -> str | None:
    """Return the one value of a column that speaks for the whole catalog."""
    found = {r.valve[role].text: r.valve[role] for r in readings if role in r.valve}
    if len(found) > 1 and role != "series":
        first, second, *_ = found.values()
        raise refusal(second, f'a catalog has one {role}, here "{first.text}". Split the table')
    return next(iter(found)) if len(found) == 1 else None


def _style(readings: list[Reading], file: Path) -> str | None:
    if stated := _column(readings, "style"):
        return words.style_in(stated) or stated
    lines = {line for reading in readings for line in reading.captions.opening} | {file.stem}
    named = set(filter(None, map(words.style_in, lines)))
    return named.pop() if len(named) == 1 else None


def _pressure_classes(options: ImportOptions) -> list[int | str]:
    try:
        return [parse_pressure_rating(text) for text in options.pressure_classes]
    except ValueError as error:
        raise InputError(Problem(f"{error}.", "--class")) from None


def _partial_factors(trims: list[dict[str, Any]]) -> Iterator[str]:
    """Tell of a factor that only some sizes have: a row under the table may be meant for all."""
    for trim in trims:
        for key in FACTORS:
            having = sum(key in size for size in trim["size"])
            if key not in trim and 0 < having < (sizes := len(trim["size"])):
                yield (
                    f'Trim "{trim["id"]}" has {key} for only {having} of {sizes} sizes; '
                    "the rest get typical values. If it holds for all, move it up to the [[trim]]."
                )


def _lift(tables: list[dict[str, Any]]) -> dict[str, Any]:
    """Take out of some tables the details that all of them share."""
    shared = {
        k: v for k, v in tables[0].items() if k in _SHARED and all(t.get(k) == v for t in tables)
    }
    for table in tables:
        for key in shared:
            del table[key]
    return shared


def _hoisted(
    trims: list[dict[str, Any]], given: dict[str, list[Any]], notes: list[str]
) -> dict[str, Any]:
    """Return the keys for the catalog's head, and leave each trim and size only what differs."""
    sizes = [size for trim in trims for size in trim["size"]]
    head: dict[str, Any] = {}
    for key, own in given.items():
        lists = [size[key] for size in sizes if key in size]
        if own and lists:
            notes += [f"The options' {key} won over the table's."] * any(
                own != one for one in lists
            )
            for size in sizes:
                size.pop(key, None)
                size.pop("classes_by_material", None)
        elif lists and len(lists) < len(sizes):
            notes.append(f"Sizes with no {key} of their own have those that every other size has.")
            least = [item for item in lists[0] if all(item in one for one in lists)]
            if not least:
                raise InputError(f"some sizes have no {key}, and the others differ. Fill them in.")
            for size in sizes:
                size.setdefault(key, least)
        head[key] = own or list(dict.fromkeys(item for one in lists for item in one))
    for trim in trims:
        trim |= _lift(trim["size"])
        trim["size"] = trim.pop("size")
    return head | _lift(trims)


def _catalog_of(
    grid: Grid, file: Path, options: ImportOptions
) -> tuple[dict[str, Any], tuple[str, ...]]:
    notes = list(grid.notes)
    readings = _readings(grid, options.sheet, notes)
    trims = Trims(
        readings, Values(readings, grid.separator, options, notes), options, notes
    ).tables()

    notes += _partial_factors(trims)
    given: dict[str, list[Any]] = {
        "pressure_classes": _pressure_classes(options),
        "body_materials": [*options.body_materials],
    }
    shared = _hoisted(trims, given, notes)

    def assumed(key: str, flag: str, value: Any, effect: str = "") -> Any:
        shown = value[0] if isinstance(value, list) else value
        notes.append(f'No {key} was given; "{shown}" was assumed{effect} ({flag}).')
        return value

    rotary = any(trim.get("travel_unit", "percent") != "percent" for trim in trims)
    likely_style = _style(readings, file) if not options.style else None
    head = {
        "format": 1,
        "vendor": options.vendor
        or _column(readings, "vendor")
        or assumed("vendor", "--vendor", "Unnamed"),
        "series": options.series
        or _column(readings, "series")
        or assumed("series", "--series", file.stem[:100]),
        "edition": options.edition,
        "style": options.style
        or (_column(readings, "style") and likely_style)
        or assumed(
            "style",
            "--style",
            likely_style or ("segment-ball" if rotary else "globe"),
            ", which sets the cavitation limits and every missing factor",
        ),
        "pressure_classes": shared.pop("pressure_classes")
        or assumed("pressure class", "--class", [150]),
        "body_materials": shared.pop("body_materials")
        or assumed("body material", "--material", ["WCB"]),
        "source": options.source or assumed("source", "--source", file.name),
        "basis": options.basis
        or assumed("basis", "--basis", "published", ": that the maker printed these figures"),
        **shared,
        "trim": trims,
    }
    return {key: value for key, value in head.items() if value}, tuple(dict.fromkeys(notes))
