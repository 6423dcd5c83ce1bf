"""Rules that need no sizing: service, size against the line, ratings, seats and packing."""

from collections.abc import Iterator

import numpy as np

from valvekit.model.arrays import Bools, Floats
from valvekit.model.findings import Flag, Rule
from valvekit.model.sources import SOURCEBOOK, WORKSHOP
from valvekit.model.valve import Valve
from valvekit.registry.models import Model
from valvekit.selection.fit import Fit
from valvekit.selection.sheet import Sheet

WRONG_SERVICE = Rule(
    "trim-service",
    "This trim design is not made for {detail} service.",
    "Use a design that is, or a standard trim.",
    f"{SOURCEBOOK}, ch. 5 and 6",
)
LARGER_THAN_LINE = Rule(
    "larger-than-line",
    "The valve, {value}, is larger than the {limit} {detail}.",
    "Use a larger line, or a style with more capacity for its size.",
    f"{SOURCEBOOK}, ch. 13",
    "size",
)
SMALL_FOR_LINE = Rule(
    "small-for-line",
    "The valve, {value}, is under {limit}, so the pipe's loads may overstress it.",
    "Use a larger body with a reduced trim.",
    f"{SOURCEBOOK}, ch. 13",
    "size",
)
CLOGGING = Rule(
    "trim-clogging",
    "A cage or drilled trim sticks or clogs in {detail} service.",
    "Use an open plug, ball or disk, or a trim made to pass solids.",
    WORKSHOP,
)
SOLIDS_STYLE = Rule(
    "solids-style",
    "This body style suits {detail} service poorly: solids settle or catch in it.",
    "Use a style with a clear passage, such as a segment ball.",
    WORKSHOP,
)
ALLOY_6 = Rule(
    "alloy-6-feedwater",
    "Treated feedwater attacks the Alloy 6 in this trim.",
    "Order a 400-series stainless trim.",
    f"{SOURCEBOOK}, ch. 9A and 10",
)
ALLOY_6_UNKNOWN = Rule(
    "alloy-6-not-judged",
    "The catalog does not say whether the trim has Alloy 6, which treated feedwater attacks.",
    "Order it without.",
    f"{SOURCEBOOK}, ch. 9A and 10",
    judged=False,
)
MATERIAL = Rule(
    "body-material",
    "It is not offered in the required body material.",
    "Ask the maker, or allow another material.",
)
RATING = Rule(
    "rating",
    "The design pressure is {value}, and its strongest body holds {limit} at that temperature.",
    "Use a series with a higher class or a stronger material.",
    "ASME B16.34",
    "gauge pressure",
)
NO_BODY = Rule(
    "rating",
    "No body on offer has the required class and suits the design temperatures.",
    RATING.cure,
    RATING.source,
)
RATING_UNKNOWN = Rule(
    "rating-not-judged",
    "The rating is not judged: {detail}.",
    "State the design temperature, or have the maker confirm the class.",
    "ASME B16.34",
    judged=False,
)
TEMPERATURE = Rule(
    "temperature-limit",
    "The temperature, {value}, is past this valve's limit of {limit}.",
    "Use a series or trim made for that temperature.",
    "the catalog",
    "temperature",
    scale=50.0,
)
CRYOGENIC = Rule(
    "cryogenic-not-judged",
    "The temperature falls to {value}, and the catalog does not say that the valve suits that.",
    "Ask for a cryogenic build, with an extension bonnet and a seat rated for it.",
    quantity="temperature",
    judged=False,
)
DROP = Rule(
    "drop-limit",
    "The drop, {value}, is over this valve's limit of {limit}.",
    "Use a series made for it, or state a lower shutoff_dp if there is always back pressure.",
    "the catalog",
    "pressure difference",
)
LEAKAGE = Rule(
    "leakage-class",
    "No seat on offer meets the required leakage class.",
    "Use a series with a tighter seat, or add a block valve.",
    "FCI 70-2",
)
SEAT = Rule(
    "seat-limit",
    "No seat that is tight enough holds the design temperature and the shutoff drop.",
    "Use a metal seat, with a looser leakage class if need be.",
    "the catalog",
)
PACKING = Rule(
    "packing-limit",
    "The design pressure is {value}, and the best packing for the service is listed to {limit}.",
    "Expect a shorter packing life, or ask for a special packing or a bellows seal.",
    f"{SOURCEBOOK}, table 11-1",
    "gauge pressure",
)
NO_PACKING = Rule(
    "packing-limit",
    "No listed packing for the service suits the design temperatures.",
    "Ask for an extension bonnet or a bellows seal.",
    PACKING.source,
)
TYPICAL_DATA = Rule(
    "typical-data",
    "The Cv curve is only typical of the style; no maker printed it.",
    "Get the maker's curve before ordering.",
)


def _service(sheet: Sheet) -> Iterator[Flag]:
    designs = sheet.table.designs
    fluid = sheet.block.fluid
    for service in Model.services:

        def unsuited(valve: Valve, service: str = service) -> bool:
            return valve.design in designs and service not in designs[valve.design].services

        if (needed := (fluid[f"service:{service}"] & fluid["flowing"]).any(axis=0)).any():
            where = needed.take(sheet.case) & sheet.of_valve(f"unsuited:{service}", unsuited)
            yield WRONG_SERVICE.flag("reject", where, detail=service)


def _line(sheet: Sheet) -> Iterator[Flag]:
    if not sheet.block.has_line:
        return
    size = sheet["size_in"]
    ends = [sheet.of_case(f"duty.line.{side}.size_in") for side in ("inlet", "outlet")]
    smaller, larger = np.minimum(*ends), np.maximum(*ends)
    yield LARGER_THAN_LINE.flag("reject", size > larger, size, larger, "line")
    between = (size > smaller) & (size <= larger)
    yield LARGER_THAN_LINE.flag("caution", between, size, smaller, "pipe on one side")
    least = sheet.limits.min_size_ratio * smaller
    yield SMALL_FOR_LINE.flag("caution", size < least, size, least)


def _conditions(sheet: Sheet) -> Iterator[Flag]:
    if not sheet.block.by_case("conditions", lambda b: len(b.duty.case.require.conditions)).any():
        return
    narrow = sheet.of_valve("narrow", lambda valve: valve.passage != "open")
    for solids, styles in (
        ("slurry", sheet.limits.slurry_styles),
        ("pulp", sheet.limits.pulp_styles),
    ):
        carried = sheet[f"condition:{solids}"]
        yield CLOGGING.flag("reject", carried & narrow, detail=solids)
        unsuited = ~np.isin(sheet.table.column("style"), styles)[sheet.valve]
        yield SOLIDS_STYLE.flag("caution", carried & unsuited & ~narrow, detail=solids)
    clogs = narrow & ~sheet.of_valve("dirty_service") & sheet["condition:dirty"]
    yield CLOGGING.flag("reject", clogs, detail="dirty")
    alloy, feedwater = sheet.of_valve("alloy6").astype(float), sheet["condition:feedwater"]
    yield ALLOY_6.flag("caution", feedwater & (alloy == 1))
    yield ALLOY_6_UNKNOWN.flag("info", feedwater & np.isnan(alloy))


def _body(sheet: Sheet, fit: Fit) -> Iterator[Flag]:
    offered, rating = sheet.pick(fit.body.material_offered), sheet.pick(fit.body.rating)
    fails, unrated = offered & ~sheet.pick(fit.body.holds), sheet.pick(fit.body.unrated_offered)
    yield MATERIAL.flag("reject", ~offered)
    too_weak = fails & ~unrated & np.isfinite(rating)
    yield RATING.flag("reject", too_weak, sheet.of_case("design.pressure_gauge_pa"), rating)
    yield NO_BODY.flag("reject", fails & ~unrated & ~too_weak)
    yield RATING_UNKNOWN.flag("caution", fails & unrated, detail="no table here rates its material")
    no_temperature = np.isnan(sheet.of_case("design.temperature_k"))
    yield RATING_UNKNOWN.flag("info", no_temperature, detail="with no temperature it is rated cold")


def _limits(sheet: Sheet, fit: Fit) -> Iterator[Flag]:
    hottest, highest = sheet.of_case("design.temperature_k"), sheet.of_valve("max_temperature")
    yield TEMPERATURE.flag("reject", hottest > highest, hottest, highest)
    coldest, lowest = (
        sheet.of_case("design.lowest_temperature_k"),
        sheet.of_valve("min_temperature"),
    )
    yield TEMPERATURE.flag("reject", coldest < lowest, coldest, lowest)
    unlisted = np.isnan(lowest) & (coldest < sheet.limits.cryogenic_temperature.si)
    yield CRYOGENIC.flag("caution", unlisted, coldest)
    flowing = sheet.block.fluid["dp"].max(axis=0)
    drop = np.maximum(sheet.block.by_case("design.shutoff_dp_pa"), flowing).take(sheet.case)
    most = sheet.of_valve("max_dp")
    yield DROP.flag("reject", drop > most, drop, most)
    tight = sheet.pick(fit.seat.tight_enough)
    yield LEAKAGE.flag("reject", ~tight)
    yield SEAT.flag("reject", tight & ~sheet.pick(fit.seat.holds))


def _packing(sheet: Sheet) -> Iterator[Flag]:
    limit: Floats = sheet.of_case("packing", lambda brief: brief.packing and brief.packing.pressure)
    pressure = sheet.of_case("design.pressure_gauge_pa")
    sealed: Bools = sheet["condition:low-emission"]
    yield NO_PACKING.flag("reject", np.isnan(limit))
    yield PACKING.flag("reject", (pressure > limit) & sealed, pressure, limit)
    # The source calls the general-service pressures guidelines that may be passed.
    yield PACKING.flag("caution", (pressure > limit) & ~sealed, pressure, limit)


def construction_flags(sheet: Sheet, fit: Fit) -> Iterator[Flag]:
    """Judge whether each valve is built for the duty."""
    yield from _service(sheet)
    yield from _line(sheet)
    yield from _conditions(sheet)
    yield from _body(sheet, fit)
    yield from _limits(sheet, fit)
    yield from _packing(sheet)
    typical = sheet.of_valve("typical", lambda valve: valve.basis["cv"] == "typical")
    yield TYPICAL_DATA.flag("caution", typical)
