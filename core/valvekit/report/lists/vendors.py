"""The sheet that compares vendors over a whole list."""

from collections import Counter
from collections.abc import Iterable, Sequence
from statistics import fmean
from typing import NamedTuple

from valvekit.model.results.selection import Selection, vendors_places
from valvekit.report.lists.pages import Page
from valvekit.report.lists.rows import Field, Value
from valvekit.selection.results.glance import Glance, glance

_TOTALS = (
    "Best overall", "Has a valve that fits", "With no caution", "Has none",
    "On published Cv", "Mean score", "Mean noise [dBA]",
)  # fmt: skip


class TagOffers(NamedTuple):
    """Each vendor's best valve for one tag, best first."""

    tag: str
    by_vendor: dict[str, Glance]


def offers_for(selection: Selection) -> TagOffers:
    """Take the offers from a tag that was sized."""
    offers = (glance(selection.candidates, place) for place in vendors_places(selection))
    return TagOffers(selection.tag, {offer.vendor: offer for offer in offers})


def write_vendors(page: Page, sized: Sequence[TagOffers]) -> None:
    """Write the totals, and under them the tags."""
    tags = [offers for _, offers in sized]
    vendors = sorted({vendor for offers in tags for vendor in offers}, key=str.casefold)
    # Means over different tags would punish a vendor for taking on the hard ones.
    common = [offers for offers in tags if offers and len(offers) == len(vendors)]
    heard = [o for o in common if all(offer.noise is not None for offer in o.values())]
    winners = Counter(next(iter(offers), "") for offers in tags)
    page.line("Vendors over the whole list", "title")
    page.line(
        f"Tags sized: {len(tags):,}. The means are over the {len(common):,} for which every "
        "vendor here has a valve that fits. A vendor with none for any tag is left out."
    )
    page.row += 1
    page.table([Field("Vendor", 11), *(Field(heading, 7) for heading in _TOTALS)])
    for vendor in vendors:
        own = [offers[vendor] for offers in tags if vendor in offers]
        clean, published = (
            sum(o.verdict == "ok" for o in own),
            sum(o.basis == "published" for o in own),
        )
        counts = (winners[vendor], len(own), clean, len(tags) - len(own), published)
        score = _mean(offers[vendor].score for offers in common)
        page.add([[vendor, *counts, score, _mean(offers[vendor].noise for offers in heard)]])
    page.row += 1
    page.line("Each vendor's best valve for each tag", "title")
    fields = [Field("Tag", 11), Field("Best overall", 11)]
    for vendor in vendors:
        fields += [Field(vendor, 21), Field("Verdict", 8), Field("Score", 5)]
    page.table(fields)
    page.add(_row(tag, offers, vendors) for tag, offers in sized)
    page.add_filter()


def _mean(values: Iterable[float | None]) -> float | None:
    known = [value for value in values if value is not None]
    return fmean(known) if known else None


def _row(tag: str, offers: dict[str, Glance], vendors: list[str]) -> list[Value]:
    row: list[Value] = [tag, next(iter(offers), None)]
    for offer in map(offers.get, vendors):
        row += [offer.id, offer.verdict, offer.score] if offer else [None, "no fit", None]
    return row
