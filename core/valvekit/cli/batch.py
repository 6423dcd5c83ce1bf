"""The command for a whole valve list."""

import shutil
import sys
from collections import Counter, deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import closing, contextmanager
from functools import partial
from pathlib import Path
from tempfile import TemporaryFile
from typing import TYPE_CHECKING, Annotated, Any, TypeVar

import typer

import valvekit
from valvekit import Case, Failure, InputError, Selection
from valvekit.cli import options as o
from valvekit.cli.lists import ListReading, by_tags, warn_of, warn_of_list
from valvekit.cli.output import NO_FIT, console, document_stream, say, show_table, warn
from valvekit.report.writing import check_output, output_format
from valvekit.selection.many import select_many

if TYPE_CHECKING:
    from valvekit.files.lists.reader import ListEntry, ValveList
    from valvekit.report.lists.digest import Digest
    from valvekit.report.lists.rows import TagResult

T = TypeVar("T")


def batch(
    options: o.ToSelect,
    reading: ListReading,
    valve_list: Annotated[
        Path | None, typer.Argument(metavar="LIST", help="A valve list, or a project.")
    ] = None,
    output: Annotated[
        Path | None,
        typer.Option(
            "-o", "--output", metavar="OUT", help="Results: .csv, .xlsx or .json. A project: .toml."
        ),
    ] = None,
    reports: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="Write a report for each tag here, with an index."),
    ] = None,
    template: Annotated[
        bool, typer.Option("--template", help="Write an empty list to OUT, to fill in.")
    ] = False,
    as_list: Annotated[
        bool, typer.Option("--as-list", help="Write the tags to OUT as a list, and size nothing.")
    ] = False,
    write_mapping: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Write a mapping to fill in for this list, and stop."),
    ] = None,
    jobs: Annotated[
        str, typer.Option(metavar="N", help='How many processes: "auto", "all" or a number.')
    ] = "auto",
    remedies: Annotated[
        bool, typer.Option("--remedies", help="Look for a cure for each poor result. Slower.")
    ] = False,
    as_json: o.Json = False,
) -> None:
    """Size every tag of a valve list."""
    from valvekit.cli.jobs import in_chunks, job_count
    from valvekit.report.lists.digest import digest
    from valvekit.report.lists.results import FORMATS, copy_as_json, write_results
    from valvekit.report.lists.rows import RUNNERS_UP, list_units
    from valvekit.report.project_file import save_project

    if template:
        _write_template(output, valve_list, options)
        return
    if valve_list and write_mapping:
        from valvekit.report.lists.mapping_draft import write_mapping_draft

        write_mapping_draft(write_mapping, valve_list, reading.taught())
        warn(f"Wrote {write_mapping}. Fill it in, and give --mapping {write_mapping}.", "")
        return
    if valve_list is None or not (output or as_json or reports):
        raise InputError("give a list and a file for its results, like list.csv -o results.xlsx.")
    if as_list and (not output or as_json or reports):
        raise InputError("--as-list needs -o list.xlsx or -o list.csv, and no other output.")
    if output:
        output_format(output, (".csv", ".xlsx") if as_list else (*FORMATS, ".toml"))
        check_output(output, [("the list", valve_list), *reading.inputs(), *options.inputs()])
    workers = job_count(jobs)
    valves = reading.load(valve_list, options.pressures)
    _show_reading(valves, as_json)
    if output and as_list:
        _write_list(output, valves)
        return
    keywords = options.keywords()
    project = output if output and output.suffix.lower() == ".toml" else None
    valves = _as_project(project, valves, keywords) if project else valves
    suffix, units = output.suffix.lower() if output else "", options.units or list_units(valves)
    formats = {suffix, ".json"} if as_json else {suffix}
    boil_down = partial(digest, formats=formats, units=units)
    keywords |= {"remedies": remedies, "commented": bool(reports) or ".json" in formats}
    select = partial(select_many, top=RUNNERS_UP + 1, **keywords)
    if reports:
        from valvekit.report.saving import copy_as_reports

        # A report needs the whole result, and drawing it takes far longer than sizing.
        whole = in_chunks(valves.entries, partial(_sized, select, lambda outcome: outcome), 1)
        outcomes = copy_as_reports(whole, reports, options.registry, valves.project)
        sized = (boil_down(outcome) for outcome in outcomes)
    else:
        sized = in_chunks(valves.entries, partial(_sized, select, boil_down), workers)
    tally = _Tally()
    # The document waits in a file, so that a run that fails prints no half of one.
    with TemporaryFile("w+", encoding="utf-8") as document:
        with _progress(len(valves.entries)) as advance, closing(sized):
            digests = tally.count(sized, advance)
            if as_json:
                digests = copy_as_json(digests, document, valves)
            if output and not project:
                write_results(output, valves, digests, units)
            deque(digests, maxlen=0)
        if project:
            save_project(valves, project)
        document.seek(0)
        shutil.copyfileobj(document, document_stream())
    written = filter(None, (output, reports and reports / "index.html"))
    tally.show(" and ".join(map(str, written)), as_json)
    if tally.faults:
        raise typer.Exit(NO_FIT)


def _sized(
    select: Callable[[list[Case]], list[Selection | Failure]],
    keep: Callable[["TagResult"], T],
    entries: Sequence["ListEntry"],
) -> list[T]:
    from valvekit.report.lists.rows import pair_results

    results = select([entry.case for entry in entries if entry.case])
    return list(map(keep, pair_results(entries, results)))


def _write_template(output: Path | None, valve_list: Path | None, options: o.ToSelect) -> None:
    from valvekit.report.lists.template import write_template

    if (output is None) == (valve_list is None):
        raise InputError("--template needs one file name, like --template -o list.xlsx.")
    write_template(path := output or valve_list or "", options.units or "si")
    warn(f"Wrote an empty list to {path}.", "")


def _write_list(path: Path, valves: "ValveList") -> None:
    from valvekit.report.lists.back import write_list

    warn_of([f"note: {note}" for note in write_list(path, valves)], "")
    say(f"Wrote {path}.")


def _as_project(path: Path, valves: "ValveList", keywords: dict[str, Any]) -> "ValveList":
    from valvekit.report.project_file import with_policy, with_work_of

    if path.exists() and path.stat().st_size:
        valves = with_work_of(valvekit.load_list(path), valves)
        warn(f"note: {path} keeps its title block, policy, selected valves and remarks.", "")
    return with_policy(valves, keywords["policy"], keywords["models"])


@contextmanager
def _progress(total: int) -> Iterator[Callable[[int], object]]:
    if not sys.stderr.isatty():
        yield lambda done: None
        return
    from rich.progress import MofNCompleteColumn, Progress

    # No refreshing thread: worker processes are forked while the bar shows.
    bar = Progress(
        *Progress.get_default_columns(), MofNCompleteColumn(), console=console(stderr=True),
        auto_refresh=False, transient=True, redirect_stdout=False,
    )  # fmt: skip
    with bar:
        task = bar.add_task("Sizing", total=total)
        yield lambda done: bar.update(task, completed=done, refresh=done % 50 == 0)


def _show_reading(valves: "ValveList", as_json: bool) -> None:
    """Say how the list was understood. With --json, only what may be wrong, and on stderr."""
    if not as_json:
        say(f"{valves.name}: {valves.notes[0]}")
        known = [column for column in valves.columns if not column.is_own]
        differ = [c for c in known if c.heading.casefold() != c.understood.casefold()]
        if differ:
            show_table(("Heading", "Read as"), ((c.heading, c.understood) for c in differ), whole=1)
        if same := len(known) - len(differ):
            are = "heading is" if same == 1 else "headings are"
            say(f"{same} {'other ' * bool(differ)}{are} read as written.")
        if ignored := [column.heading for column in valves.columns if column.is_own]:
            more = f" and {len(ignored) - 50:,} more" if len(ignored) > 50 else ""
            say(f"Ignored, and kept in the results: {', '.join(ignored[:50])}{more}")
    warn_of_list(valves)
    warn_of([f"note: {note}" for note in valves.notes[1:]], "")
    notes = ((e.tag, e.notes[len(e.warnings) :]) for e in valves.entries)
    warn_of(by_tags("note", notes, valves.notes), "", ", all in the results")


class _Tally:
    """Counts the outcomes as they go by, and keeps what went wrong."""

    def __init__(self) -> None:
        self.statuses: Counter[str] = Counter()
        self.faults: list[str] = []

    def count(
        self, digests: Iterable["Digest"], advance: Callable[[int], object]
    ) -> Iterator["Digest"]:
        for done, tag in enumerate(digests, 1):
            self.statuses[tag.status] += 1
            self.faults += tag.faults
            advance(done)
            yield tag

    def show(self, written: str, as_json: bool) -> None:
        warn_of(self.faults, "red", ", all in the results")
        if not as_json:
            total, counts = self.statuses.total(), self.statuses
            say(
                f"{total:,} tag{'s' * (total != 1)}: {counts['ok']:,} ok, {counts['caution']:,} "
                f"with cautions, {counts['no fit']:,} with no fit, {counts['error']:,} in error. "
                f"Wrote {written}."
            )
