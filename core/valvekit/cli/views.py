"""Selections and ratings, printed for a terminal of 100 columns."""

from collections.abc import Iterable, Iterator, Sequence

from valvekit import Candidate, Finding, Rating, Selection
from valvekit.cli.output import COLORS, console, say, show_table, text
from valvekit.model.results.findings import grouped
from valvekit.model.results.phrases import figure_name, in_short, rejections
from valvekit.model.results.summary import text_table
from valvekit.model.results.tables import assembly_rows, condition_rows, point_rows, spray_rows
from valvekit.model.units.display import UnitSystem, figure, show
from valvekit.selection.remedies.changes import LIMITS

#: How many characters of remedies leave room on one screen for the rest.
_ROOM_FOR_REMEDIES = 450


def _section(title: str, *, spaced: bool = True) -> None:
    if spaced:
        say()
    say(title, "bold")


def _findings(findings: Iterable[Finding], *, cures: bool, indent: int = 2) -> None:
    for finding in findings if cures else grouped(findings):
        where = f" at {finding.point}" if finding.point else ""
        by = f" ({finding.model})" if finding.model else ""
        cure = f" {finding.cure}" if cures and finding.cure else ""
        words = f"{finding.severity} {finding.code}{where}{by}: {finding.message}{cure}"
        say(words, COLORS[finding.severity], indent=indent)


def _ranking(candidates: Sequence[Candidate], units: UnitSystem) -> None:
    out = console()
    heading, *rows = text_table(candidates, units)
    out.print(text(heading, "bold"), soft_wrap=True)
    for row, candidate in zip(rows, candidates, strict=True):
        line = text(row)
        line.highlight_words([f" {candidate.verdict} "], COLORS[candidate.verdict])
        out.print(line, soft_wrap=True)


def _own(findings: Iterable[Finding], selection: Selection) -> list[Finding]:
    return [finding for finding in findings if finding not in selection.findings]


def _sentences(title: str, sentences: Iterable[str], *, spaced: bool = True) -> None:
    if sentences := list(dict.fromkeys(sentences)):
        _section(title, spaced=spaced)
        for sentence in sentences:
            say(sentence, indent=2)


def _heading(selection: Selection) -> None:
    if title := "  ".join(filter(None, (selection.tag, selection.case.service))):
        say(title, "bold")
    say(f"Fluid: {selection.fluid}")
    _findings(selection.findings, cures=True, indent=0)
    say()


def _extras(selection: Selection, *, details: bool = True) -> None:
    names = ["", *(point.name for point in selection.conditions)]
    if device := selection.resistance:
        _section(f"Fixed resistance: {device.id}, Cv {figure(device.rated_cv)}")
        if details:
            show_table(names, point_rows(selection, device))
        _findings(device.findings if details else device.adverse, cures=True)
    if selection.spray:
        _section("Spray water")
        show_table(["", *(p.name for p in selection.spray.points)], spray_rows(selection))


def _sources(selection: Selection, candidates: Sequence[Candidate]) -> None:
    _sentences("Methods", (f"{m.name}: {m.verification}." for m in selection.methods))
    sources = selection.provenance
    used = {candidate.id.rsplit("/", 2)[0] for candidate in candidates}
    catalogs = [c for c in sources.catalogs if c.id in used]
    say()
    named = "; ".join(f"{c.id} ({c.edition or 'no edition'}, {c.hash})" for c in catalogs)
    say(f"valvekit {sources.valvekit}. Catalogs: {named or 'none'}.", "dim")


def _vendors(selection: Selection) -> None:
    best = selection.best_by_vendor()
    if len(best) < 2:
        return
    _section("Best of each vendor")
    _ranking(list(best.values()), selection.units)


def _assembly(selection: Selection, candidate: Candidate) -> None:
    for label, words in assembly_rows(candidate, selection.units):
        say(f"{label}: {words}", indent=2)
    if candidate.verdict != "rejected":
        _sentences("To confirm with the maker", candidate.to_confirm)


def _beside(selection: Selection) -> None:
    """Print the engineer's own choice, and what to ask makers for."""
    if chosen := selection.selected:
        _section(f"Selected: {chosen.id}, {chosen.verdict}", spaced=False)
        if chosen != selection.best:
            _findings(_own(chosen.adverse, selection), cures=False)
    if (typical := selection.typical_best) and typical != selection.best:
        _section("What to ask makers for", spaced=False)
        valve = next(assembly_rows(typical, selection.units))[1]
        say(f"{typical.id} would score {typical.score:.1f}: {valve}", indent=2)


def _remedies(selection: Selection, details: bool) -> Iterator[str]:
    """Say only once what a kind of change leaves as it was."""
    said = ""
    for shown, remedy in enumerate(selection.remedies):
        message = remedy.message
        for limit in filter(said.__contains__, LIMITS.values()):
            message = message.replace(f" {limit}", "")
        said += message
        if shown and not details and len(said) > _ROOM_FOR_REMEDIES:
            yield f"--details gives {len(selection.remedies) - shown} more."
            return
        yield message


def _left_open(best: Candidate) -> None:
    for finding in grouped(f for f in best.findings if f.severity == "info" and not f.judged):
        say(finding.message, "dim", indent=2)
    _sentences("To confirm with the maker", best.to_confirm, spaced=False)


def _serious(selection: Selection, best: Candidate) -> list[Finding]:
    return [f for f in best.adverse if f.code in selection.policy.limits.serious_cautions]


def _is_poor(selection: Selection, best: Candidate) -> bool:
    low = (best.score or 0.0) < selection.policy.limits.poor_score
    return low or bool(_serious(selection, best))


def _poor(selection: Selection, best: Candidate, *, details: bool) -> None:
    """Lead with what is wrong and what would cure it. The valve itself comes second."""
    serious = _serious(selection, best)
    faults = in_short(serious) or f"it scores under {selection.policy.limits.poor_score:g}."
    say(f"The best valve available is a poor fit: {faults}", "bold yellow")
    _sentences("Remedies", _remedies(selection, details), spaced=False)
    if not selection.remedies:
        say("No change to the installation that was tried cures this.", indent=2)
    generic = " (a typical valve, no maker's)" * (best == selection.typical_best)
    _section(f"Best as the duty stands, {best.id}{generic}: {best.verdict}", spaced=False)
    if details:
        _build_and_why(selection, best)
        return
    say(next(assembly_rows(best, selection.units))[1], indent=2)
    _findings(_own(serious, selection), cures=False)
    if others := in_short(f for f in _own(best.adverse, selection) if f not in serious):
        say(f"{'Other cautions' if serious else 'Cautions'}: {others}", "yellow", indent=2)
    if selection.near_miss:
        say(selection.summary, indent=2)
    _left_open(best)


def _order(selection: Selection, best: Candidate) -> None:
    generic = best == selection.typical_best
    verb = "Ask makers for a valve like" if generic else "Order"
    say(f"{verb} {best.id}: {best.verdict}", f"bold {COLORS[best.verdict]}")
    _build_and_why(selection, best)


def _build_and_why(selection: Selection, best: Candidate) -> None:
    rows = dict(assembly_rows(best, selection.units))
    control = rows.pop("Control", None)
    for label, words in rows.items():
        say(f"{label}: {words}", indent=2)
    _section("Why", spaced=False)
    if control:
        say(f"Control: {control}", indent=2)
    say(selection.summary, indent=2)
    _findings(_own(best.adverse, selection), cures=False)
    _left_open(best)


def _details(selection: Selection, shown: Sequence[Candidate]) -> None:
    _vendors(selection)
    if adverse := [c for c in shown if _own(c.adverse, selection)]:
        _section("Findings")
    for candidate in adverse:
        say(f"{candidate.rank}. {candidate.id}", indent=2)
        _findings(_own(candidate.adverse, selection), cures=candidate is shown[0], indent=5)
    if selection.rejected:
        _section(f"{selection.accepted} fit; {sum(selection.rejected.values())} rejected")
        say(rejections(selection.rejected), indent=2)
    best = selection.best
    _sentences("Assumed", (*selection.assumptions, *(best.assumptions if best else ())))
    _sources(selection, shown)


def show_selection(selection: Selection, shown: Sequence[Candidate], *, details: bool) -> None:
    """Print what to order, why and what to confirm, and then the first few of the ranking."""
    _heading(selection)
    best = selection.best
    poor = best is not None and _is_poor(selection, best)
    if best is None:
        say(selection.summary, "bold red")
    elif poor:
        _poor(selection, best, details=details)
    else:
        _order(selection, best)
    _beside(selection)
    if not poor:
        _sentences("Remedies", _remedies(selection, details), spaced=False)
    say()
    _ranking(shown, selection.units)
    _extras(selection, details=details)
    if details:
        _details(selection, shown)
        return
    assumed = len({*selection.assumptions, *(best.assumptions if best else ())})
    more = f"{'its build, ' * poor}{assumed} assumptions, each maker's best and all findings"
    say(f"{selection.accepted} fit. --details gives {more}.", "dim")


def show_candidate(selection: Selection, candidate: Candidate, *, ranked: bool) -> None:
    """Print one valve in full; if ``ranked``, with its score term by term."""
    _heading(selection)
    place = f", rank {candidate.rank}" if ranked else ""
    say(f"{candidate.id}: {candidate.verdict}{place}", f"bold {COLORS[candidate.verdict]}")
    _assembly(selection, candidate)
    say()
    names = ["", *(point.name for point in candidate.points)]
    show_table(names, [*condition_rows(selection), *point_rows(selection, candidate)])
    if ranked and candidate.score is not None:
        _section(f"Score {candidate.score:.2f}: 100 less")
        terms = ((f"{t.points:.2f}", t.name, t.reason) for t in candidate.score_terms)
        show_table(("Points", "Term", "Why"), terms, whole=1)
    if own := _own(candidate.findings, selection):
        _section("Findings")
        _findings(own, cures=True)
    _extras(selection)
    _section("Basis")
    for basis in ("published", "derived", "typical"):
        if keys := [key for key, own_basis in candidate.factor_basis.items() if own_basis == basis]:
            say(f"{basis}: {', '.join(map(figure_name, keys))}", indent=2)
    say(f"source: {candidate.source}", indent=2)
    _sentences("Assumed", (*selection.assumptions, *candidate.assumptions))
    _sources(selection, [candidate])


def _outlet(p2: float | None, highest: float | None, units: UnitSystem) -> str:
    return (
        f"up to {show(highest, 'pressure', units, 4)}"
        if highest
        else show(p2, "pressure", units, 4)
    )


def show_rating(rating: Rating) -> None:
    """Print what a valve does at one travel."""
    angle = f" ({rating.travel_degrees:.1f}°)" if rating.travel_degrees else ""
    title = f"{rating.valve} at {rating.travel_percent:g} %{angle}, Cv {figure(rating.cv, 4)}"
    say("  ".join(filter(None, (rating.tag, title))), "bold")
    say()
    rows = (
        (
            point.name,
            f"{figure(point.flow, 4)} {point.flow_unit}",
            show(point.p1_pa, "pressure", rating.units, 4),
            _outlet(point.p2_pa, point.p2_max_pa, rating.units),
            show(point.dp_pa, "pressure difference", rating.units, 4),
            ", ".join(filter(None, (point.regime, "choked" * point.choked))) or "–",
            figure(point.noise_dba, 2),
        )
        for point in rating.points
    )
    show_table(("Point", "Flow", "p1", "p2", "Drop", "Regime", "dBA"), rows)
    if rating.findings:
        _section("Findings")
        _findings(rating.findings, cures=True)
    _sentences("Assumed", rating.assumptions)
    _sentences("Methods", (f"{m.name}: {m.verification}." for m in rating.methods))
