"""The tabulation in words and rows, which the page and the workbook both show; and its HTML."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from valvekit.bids.checks import CATALOG, DEVIATION
from valvekit.bids.tabulation import Award, Offer, Tabulation, TagBids
from valvekit.model.hardware.ratings import flange_name
from valvekit.model.results.phrases import in_short
from valvekit.model.units.display import UnitSystem, figure, size_name
from valvekit.model.units.tables import KV_PER_CV
from valvekit.report.requirements import joined, required

#: Offers side by side in one block.
ACROSS = 4
_MOST_NAMED = 40
METHOD = (
    "Every offer is sized again by the same methods, from the figures that its bidder states, or "
    "from the catalog where it names a catalog's valve. Offers with no caution come first, by "
    "price; then those with cautions, by their score at the quoted price; then those that are "
    "incomplete or in doubt, and those with no price. One that is rejected never wins. The "
    "bidder's actuator is not judged."
)


class Cell(NamedTuple):
    """Text or a price, and how to mark it: ok, caution, rejected, price, strong or nothing."""

    value: str | float | None
    mark: str = ""


class Table(NamedTuple):
    headings: list[str]
    rows: list[list[Cell]]


def money(amount: float | None, currency: str = "") -> str:
    """Write a price."""
    return "–" if amount is None else f"{amount:,.2f} {currency}".strip()


def _named(tags: Sequence[str]) -> str:
    more = f" and {len(tags) - _MOST_NAMED:,} more" if len(tags) > _MOST_NAMED else ""
    return ", ".join(tags[:_MOST_NAMED]) + more


def _tags(count: int) -> str:
    return f"{count:,} tag{'s' * (count != 1)}"


def conclusions(t: Tabulation) -> Iterator[tuple[str, str]]:
    """Yield what a buyer reads first, each under its label."""

    def said(award: Award) -> str:
        counts = Counter(award.tags.values()).most_common()
        shares = ", ".join(f"{name} {count:,}" for name, count in counts)
        whom = f"from {counts[0][0]}" if len(counts) == 1 else f"({shares})"
        return f"{money(award.total, t.exchange.currency)} for {_tags(len(award.tags))} {whom}."

    if t.covered:
        one, best, cheapest = t.one_supplier, t.best_split, t.cheapest_split
        yield "Best split", said(best)
        yield "One supplier", said(one) if one else "No bidder has an offer that fits for each."
        if cheapest.total < best.total:
            yield "Cheapest split", f"{said(cheapest)} It takes offers with more cautions."
    unpriced = [tag.tag for tag in t.tags if tag.best and not tag.best.cost]
    lists = {"No offer fits": t.unfit, "Fits, with no price": unpriced, "Not quoted": t.unquoted}
    yield from ((label, _named(tags)) for label, tags in lists.items() if tags)
    if t.unjudged:
        yield "Rows not judged", f"{len(t.unjudged):,}; the questions say why."
    for name, rate in t.exchange.rates.items():
        yield "Rate", f"1 {name} = {rate:g} {t.exchange.currency}"


def reasons(t: Tabulation) -> Iterator[str]:
    """Yield the cautions of each tag's best offer, and then why each bidder's is rejected."""
    for tag in t.tags:
        if (best := tag.best) and best.candidate.verdict == "caution":
            cautions = in_short(best.candidate.adverse)
            yield f"{tag.tag}, {best.bidder}, best with cautions: {cautions}"
    for tag in t.tags:
        for offer in filter(None, map(tag.of, t.names)):
            if why := next((f for f in offer.candidate.adverse if f.severity == "reject"), None):
                yield f"{tag.tag}, {offer.bidder}, rejected: {why.message}"


def _in(t: Tabulation) -> str:
    return f" [{t.exchange.currency}]" if t.exchange.currency else ""


def bidder_table(t: Tabulation) -> Table:
    """A row for each bidder."""
    headings = ["Bidder", "Tags quoted", "Rejected", "Best offer", f"As quoted{_in(t)}"]
    headings += [f"Like for like, {_tags(len(t.common))}", f"Completed, {_tags(len(t.covered))}"]
    rows = [
        [
            Cell(b.name, "strong"),
            *(Cell(count) for count in (b.quoted, b.rejected, b.best)),
            *(Cell(total or None, "price") for total in (b.total, b.like_for_like, b.completed)),
        ]
        for b in t.bidders
    ]
    return Table(headings, rows)


TOTALS = (
    "As quoted includes rejected offers, so it cannot be compared. Like for like is over the tags "
    "for which every bidder's offer fits. Completed fills a bidder's gaps and rejected offers at "
    "the highest price of the others that fit."
)


def price_table(t: Tabulation) -> Table:
    """A row for each tag, with each bidder's price and verdict."""

    def cell(tag: TagBids, name: str) -> Cell:
        if (offer := tag.of(name)) is None:
            return Cell("not judged" if any(q.bidder == name for q in tag.quoted) else "not quoted")
        verdict = offer.candidate.verdict
        return Cell(f"{money(offer.cost) if offer.cost else 'no price'}, {verdict}", verdict)

    rows = [
        [
            Cell(tag.tag, "strong"),
            *(cell(tag, name) for name in t.names),
            Cell(tag.best.bidder if tag.best else "none", "strong" if tag.best else ""),
        ]
        for tag in t.tags
    ]
    return Table(["Tag", *t.names, "Best offer"], rows)


def duty_line(tag: TagBids) -> str:
    """Say what a tag's offers were judged against."""
    if tag.duty is None:
        return tag.error or ("" if tag.quoted else "No bidder quotes this tag.")
    case, asked = tag.duty.case, required(tag.duty)
    flows = sorted(zip(tag.duty.conditions, case.points, strict=True), key=lambda p: p[0].mass_flow)
    most = flows[-1][1]
    drop = f"to {most.p2}" if most.p2 else f"less {most.dp}"
    parts = [
        joined(case.fluid.name, f"up to {most.flow} at {most.p1} {drop}", most.temperature),
        asked["Line"] and f"line {asked['Line']}",
        f"noise limit {asked['Noise limit']}",
        asked["Leakage class"] and f"leakage class {asked['Leakage class']}",
        asked["Body"],
        *tag.duty.hazards,
    ]
    text = "; ".join(filter(None, parts))
    return " ".join((f"{text[0].upper()}{text[1:]}.", *tag.entry.warnings))


def _beside(offer: Offer, field: str, code: str) -> Cell:
    ours, theirs = (getattr(sizing, field) for sizing in (offer.neutral, offer.claimed))
    digits = 4 if field == "cv" else 3 if max(ours or 0, theirs or 0) >= 100 else 2
    text = figure(ours, digits) + ("" if theirs is None else f" (bidder: {figure(theirs, 4)})")
    return Cell(text, "caution" if any(flag.code == code for flag in offer.flags) else "")


def _flags(offer: Offer, *codes: str) -> Cell:
    return Cell("\n".join(flag.message for flag in offer.flags if flag.code.startswith(codes)))


def _rows(t: Tabulation) -> dict[str, Callable[[Offer], Cell]]:
    units: UnitSystem = t.units

    def price(offer: Offer) -> Cell:
        stated = offer.quoted.stated
        text = money(offer.cost, t.exchange.currency)
        if "price" in stated and stated["price"] != offer.cost:
            text += f" (quoted {money(stated['price'], stated.get('currency', ''))})"
        return Cell(text, "strong")

    def verdict(offer: Offer) -> Cell:
        c = offer.candidate
        score = "" if c.score is None else f", score {c.score:.0f}"
        return Cell(c.verdict + score + ", best offer" * (offer.fits and c.rank == 1), c.verdict)

    def model(offer: Offer) -> Cell:
        stated = offer.quoted.stated
        return Cell(joined(*(stated.get(key) for key in ("maker", "model", "valve"))))

    def valve(offer: Offer) -> Cell:
        c = offer.candidate
        stages = c.stages > 1 and f"{c.stages} stages"
        trim = (passage := offer.quoted.stated.get("passage")) and f"trim: {passage}"
        return Cell(
            joined(f"{size_name(c.size_in, units)} {c.style}", c.characteristic, trim, stages)
        )

    def rated(offer: Offer) -> Cell:
        cv, stated = offer.candidate.rated_cv, offer.quoted.stated
        kvs = f" (Kvs {figure(cv * KV_PER_CV)})" if units == "si" else ""
        factors = (f"{n} {stated[n.lower()]:g}" for n in ("FL", "xT") if n.lower() in stated)
        return Cell(joined(figure(cv, 4) + kvs, *factors))

    def body(offer: Offer) -> Cell:
        get = offer.quoted.stated.get
        return Cell(
            joined(
                get("pressure_class") and flange_name(get("pressure_class", "")),
                get("body_material"),
                get("trim_material") and f"{get('trim_material')} trim",
                get("seat") and f"{get('seat')} seat",
                get("leakage_class") and f"leakage {get('leakage_class')}",
            )
        )

    def faults(offer: Offer) -> Cell:
        lines = (f"Point {f.point}: {f.message}" if f.point else f.message for f in offer.faults)
        return Cell("\n".join(lines))

    return {
        "Verdict": verdict,
        "Price": price,
        "Model": model,
        "Valve": valve,
        "Rated Cv": rated,
        "Body and seat": body,
        "Largest Cv needed": lambda offer: _beside(offer, "cv", "claimed-cv"),
        "Largest travel [%]": lambda offer: _beside(offer, "travel_percent", "claimed-travel"),
        "Noise [dBA]": lambda offer: _beside(offer, "noise_dba", "claimed-noise"),
        "Findings": faults,
        "Claims": lambda offer: _flags(offer, "claimed"),
        "Deviations": lambda offer: _flags(offer, DEVIATION.code),
        "Against the catalog": lambda offer: _flags(offer, CATALOG.code),
        "Left open": lambda offer: _flags(offer, "quote-"),
        "Delivery": lambda offer: Cell(offer.quoted.stated.get("delivery")),
        "Bidder's remarks": lambda offer: Cell(offer.quoted.stated.get("remarks")),
    }


def offer_tables(t: Tabulation, tag: TagBids) -> Iterator[Table]:
    """Yield a tag's offers side by side, a few at a time. A row that says nothing is left out."""
    for start in range(0, len(tag.offers), ACROSS):
        offers = tag.offers[start : start + ACROSS]
        rows = [[Cell(label), *map(cell, offers)] for label, cell in _rows(t).items()]
        headings = ["", *(f"{offer.candidate.rank}. {offer.bidder}" for offer in offers)]
        yield Table(headings, [row for row in rows if any(cell.value for cell in row[1:])])


def question_table(t: Tabulation, bidder: str) -> Table:
    """The questions for one bidder, which name no other."""
    asked = t.questions(bidder)
    if unquoted := next(b.unquoted for b in t.bidders if b.name == bidder):
        asked.append((_named(unquoted), "Not quoted. Will you make an offer?"))
    return Table(["Tags", "Question"], [[Cell(tags), Cell(text)] for tags, text in asked])


def _render(template: str, t: Tabulation) -> str:
    from valvekit.report.html import render

    return render(
        template,
        t=t,
        footer=joined(t.project.line[:90], "Bid tabulation"),
        conclusions=list(conclusions(t)),
        bidders=bidder_table(t),
        prices=price_table(t),
        blocks=[(tag, duty_line(tag), list(offer_tables(t, tag))) for tag in t.tags],
        questions={name: question_table(t, name) for name in t.names},
        money=money,
        method=METHOD,
        totals=TOTALS,
    )


def tabulation_html(t: Tabulation) -> str:
    """Return the tabulation as a fragment of HTML, which ``shared.css`` styles."""
    return _render("bids.html", t)


def tabulation_page(t: Tabulation) -> str:
    """Return the tabulation as one page of HTML that needs no other file."""
    return _render("bids-page.html", t)
