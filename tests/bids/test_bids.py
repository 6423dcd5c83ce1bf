import io
import json
import math

import openpyxl
import pytest

import valvekit
from support import EXAMPLES, bundled, codes, run, with_catalog
from valvekit import InputError, bids
from valvekit.files.projects import parse_project
from valvekit.report.enquiry import enquiry

EXAMPLE = EXAMPLES / "project"
SOUND = {
    "tag": "FV-1", "bidder": "A", "model": "M", "style": "globe", "size": "3 in",
    "characteristic": "linear", "rated_cv": 100, "fl": 0.9, "xt": 0.7, "pressure_class": 300,
    "body_material": "WCB", "leakage_class": "IV", "price": 1000, "currency": "EUR",
}  # fmt: skip
#: 50 m³/h of water through 1 bar is Kv 50.
CV = 50 / 0.865


def project(tags=("FV-1",), **keys):
    point = {"flow": "50 m3/h", "p1": "6 barg", "p2": "5 barg", "temperature": "15 degC"}
    case = {"fluid": {"name": "water"}, "pipe": {"size": "3 in"}, "point": [point], **keys}
    return parse_project({"case": [{"tag": tag, **case} for tag in tags]})


def table(*changes):
    rows = [SOUND | change for change in changes]
    keys = list(dict.fromkeys(key for row in rows for key in row))
    lines = [keys, *([row.get(key, "") for key in keys] for row in rows)]
    return "\n".join(",".join(map(str, line)) for line in lines).encode()


def tabulated(*changes, valves=None, registry=None, **options):
    quotes = [("quotes.csv", table(*changes))]
    return bids.tabulate(valves or project(), quotes, registry or bundled(), **options)


def offers(*changes, **options):
    return tabulated(*changes, **options).tags[0].offers


def test_the_example_catches_the_undersized_and_the_optimistic_bidder(tmp_path):
    quotes = [EXAMPLE / f"{name}.csv" for name in ("northgate", "lowmark", "stillwell")]
    assert run("bids", EXAMPLE / "plant.toml", *quotes, "-o", tmp_path / "b.json").exit_code == 0
    found = json.loads((tmp_path / "b.json").read_text())
    best, *others = next(r["offers"] for r in found["results"] if r["tag"] == "PV-211")
    faults = {o["bidder"]: {f["code"] for f in o["findings"]} for o in others}
    assert (best["bidder"], best["price"]) == ("Northgate", 11800)
    assert {o["verdict"] for o in others} == {"rejected"}
    assert {"capacity", "claimed-travel", "deviation"} <= faults["Lowmark"]
    assert {"noise-limit", "claimed-noise"} <= faults["Stillwell"]
    lowmark = {"name": "Lowmark", "quoted": 4, "rejected": 3, "total": 8600, "unquoted": ["FV-214"]}
    assert lowmark.items() <= found["bidders"][1].items()
    assert found["one_supplier"]["total"] == 5400 + 11800 + 4100 + 2900 + 8900


def test_an_offer_is_sized_by_its_own_figures():
    (offer,) = offers({"calculated_cv": 40, "travel [%]": 58})
    assert offer.neutral.cv == pytest.approx(CV, rel=0.002)
    assert offer.neutral.travel_percent == pytest.approx(CV, rel=0.002)
    assert [flag.code for flag in offer.flags] == ["claimed-cv"]
    assert offer.candidate.verdict == "ok"


def test_the_cheapest_that_fits_wins():
    found = offers(
        {"price": 900}, {"bidder": "B", "price": 1, "rated_cv": 40}, {"bidder": "C", "price": 800}
    )
    assert [(o.bidder, o.fits, o.candidate.rank) for o in found] == [
        ("C", True, 1), ("A", True, 2), ("B", False, 3),
    ]  # fmt: skip


DESCRIPTION = [
    "style",
    "size",
    "characteristic",
    "pressure_class",
    "body_material",
    "leakage_class",
]


@pytest.mark.parametrize("keys", [*([key] for key in DESCRIPTION), [*DESCRIPTION, "fl", "xt"]])
def test_saying_less_is_judged_and_asked_about_and_gains_nothing(keys):
    valves = project(require={"leakage_class": "IV"})
    full, terse = offers({"bidder": "B", "price": 900} | dict.fromkeys(keys, ""), {}, valves=valves)
    assert (full.bidder, terse.candidate.verdict) == ("A", "caution")
    assert terse.candidate.score < full.candidate.score
    assert keys[0].replace("_", " ") in terse.candidate.to_confirm[0]


@pytest.mark.parametrize(
    ("require", "offered", "verdict"),
    [
        ({"pressure_class": 600}, {}, "rejected"),
        ({"leakage_class": "V"}, {}, "rejected"),
        ({"style": "butterfly"}, {}, "rejected"),
        ({"seat": "soft"}, {"seat": "metal"}, "rejected"),
        ({"body_material": "CF8M"}, {}, "rejected"),
        ({"body_material": "WCB"}, {"body_material": "316 SS"}, "caution"),
        ({"fail_action": "open"}, {"fail_action": "FC"}, "caution"),
        ({"noise": "80 dBA"}, {"noise": 84}, "caution"),
    ],
)
def test_a_deviation_is_named(require, offered, verdict):
    (offer,) = offers(offered, valves=project(require=require))
    assert (offer.candidate.verdict, len(offer.to_dict()["deviations"])) == (verdict, 1)


def test_an_equivalent_grade_is_no_deviation():
    (offer,) = offers({}, valves=project(require={"body_material": "WCC"}))
    assert offer.fits
    assert not offer.flags


@pytest.mark.parametrize(
    "named", [{"valve": "acme/g1/linear/DN80"}, {"bidder": "Acme Ltd", "model": "G1"}]
)
def test_figures_are_checked_against_the_makers_catalog(named):
    true, flattering = offers(
        named | {"rated_cv": 130}, named | {"rated_cv": 180, "price": 5}, registry=with_catalog()
    )
    assert (true.cost, true.flags) == (1000, ())
    assert codes(flattering.candidate, "caution") == {"catalog-differs"}
    assert flattering.candidate.rated_cv == (130 if "valve" in named else 180)


def test_a_cv_that_the_size_cannot_have_is_in_doubt():
    (offer,) = offers({"size": "1.5 in"})
    assert "quote-implausible" in codes(offer.candidate, "caution")


def test_currencies_need_a_rate():
    both = ({}, {"bidder": "B", "price": 1050, "currency": "USD"})
    with pytest.raises(InputError, match=r"row 3.*--rate USD"):
        tabulated(*both)
    assert [(o.bidder, o.cost) for o in offers(*both, rates={"usd": 0.9})] == [
        ("B", 945),
        ("A", 1000),
    ]
    assert [o.cost for o in offers(*both, currency="USD", rates={"EUR": 1.02})] == [1020, 1050]
    with pytest.raises(InputError, match="above zero"):
        tabulated(*both, rates={"USD": math.nan})


@pytest.mark.parametrize(
    "bad",
    [
        {"rated_cv": "lots"},
        {"rated_cv": -5},
        {"rated_cv": ""},
        {"tag": "XV-9"},
        {"price": "1,5"},
        {"rated_cv": "", "valve": "no/such/valve/1in"},
        {"max_temperature": "-400 degC"},
    ],
)
def test_a_bad_row_costs_only_itself(bad):
    found = tabulated({}, {"bidder": "B", "price": 1} | bad)
    assert [offer.bidder for offer in found.tags[0].offers] == ["A"]
    assert "quotes.csv, row 3" in found.bidders[1].questions[0]


@pytest.mark.parametrize("price", ["", "TBD", "-5", "#REF!"])
def test_an_offer_with_no_price_does_not_win(price):
    assert [o.cost for o in offers({"bidder": "B", "price": price}, {})] == [1000, None]


def test_totals_are_like_for_like():
    found = tabulated(
        {"price": 100}, {"tag": "FV-2", "price": 200}, {"tag": "FV-3", "price": 300},
        {"bidder": "B", "price": 90}, {"bidder": "B", "tag": "fv 2", "price": 10, "rated_cv": 9},
        valves=project(["FV-1", "FV-2", "FV-3", "FV-4"]),
    )  # fmt: skip
    totals = [(b.quoted, b.rejected, b.total, b.like_for_like, b.completed) for b in found.bidders]
    assert totals == [(3, 0, 600, 100, 600), (2, 1, 100, 90, 590)]
    assert (found.one_supplier.total, found.best_split.total, found.unquoted) == (
        600,
        590,
        ["FV-4"],
    )


@pytest.mark.parametrize(
    "text",
    [
        "Tag;DN;Kvs;Price [€]\nFV-1;80;86,5;1.000,00",
        "Quote 17\n\nTag No,Valve Size (in),Cv (rated),Min Cv,Max Cv,Qty,Total Price\n"
        'FV-1,3,100,9,58,2,"$2,000"',
        "Tag\tSize\tCv\tAllowable noise\tUnit price\nFV-1\tDN80\t100\t20\tEUR 1000\n\t\t\t\t250",
        "tag,size,rated_cv,noise,price\nFV-1,3,100,60,1000\nFV-1,3,100,62,1000\nFV-2,no bid,,,",
    ],
)
def test_a_bidders_own_table(text):
    found = bids.tabulate(project(), [("in/Acme.csv", text.encode())], bundled())
    (offer,) = found.tags[0].offers
    assert (offer.bidder, offer.cost, offer.candidate.size_in) == ("Acme", 1000, 3)
    assert offer.candidate.rated_cv == pytest.approx(100, rel=1e-3)
    assert not found.unjudged
    assert offer.claimed.noise_dba in (None, 62)


def cells(content):
    book = openpyxl.load_workbook(io.BytesIO(content))
    return [cell for sheet in book for row in sheet.iter_rows() for cell in row if cell.value]


def test_the_enquiry_names_no_maker_and_reads_back():
    valves = project(["FV-1", "FV-2"], selected="fisher/ed/linear/3in", remark="Prefer Neles")
    content = enquiry(valves, bundled()).content
    text = " ".join(str(cell.value) for cell in cells(content)).casefold()
    assert not [v.maker for v in bundled().valves if f" {v.maker}" in f" {text}"]
    book = openpyxl.load_workbook(io.BytesIO(content))
    duty = {
        head.value: cell.value for head, cell in zip(book["Duty"][1], book["Duty"][2], strict=True)
    }
    assert (duty["Required Cv"], duty["Required Kv"]) == pytest.approx((CV, 50), rel=0.002)
    more = {
        "delivery": "9 weeks", "calculated_cv": 58, "travel_[%]": 58, "noise_[dba]": 60,
        "seat": "metal", "trim_material": "316", "passage": "drilled", "stages": 2,
        "hole_size": "3 mm", "xfz": 0.4, "rangeability": "50:1", "drop_rating": "50 bar",
        "temperature_rating": "400 °C", "fail_action": "closed", "remarks": "Ex works",
    }  # fmt: skip
    for head, cell in zip(book["Offer"][1][2:], book["Offer"][2][2:], strict=True):
        cell.value = (SOUND | more)[head.value.casefold().replace(" ", "_")]
    book.save(filled := io.BytesIO())
    found = bids.tabulate(valves, [("rfq.xlsx", filled.getvalue())], bundled())
    (offer,) = found.tags[0].offers
    assert len(offer.quoted.stated) == len(SOUND | more)
    assert (found.notes, found.unquoted, offer.candidate.stages) == ((), ["FV-2"], 2)


def test_bidders_text_stays_text():
    found = tabulated({"bidder": "=1+1", "model": "<script>x</script>", "remarks": "@SUM(A1)"})
    written = cells(bids.tabulation_xlsx(found))
    assert {cell.data_type for cell in written} <= {"s", "n"}
    assert {"=1+1", "@SUM(A1)"} <= {cell.value for cell in written}
    page = bids.tabulation_page(found)
    assert "<script" not in page
    assert "&lt;script&gt;x" in page


def test_workbooks_print_at_8_pt(tmp_path):
    plant = valvekit.load_list(EXAMPLE / "plant.toml")
    run("batch", EXAMPLE / "plant.toml", "-o", tmp_path / "r.xlsx")
    many = tabulated(*({"bidder": f"B{n}"} for n in range(12)))
    books = (enquiry(plant).content, bids.tabulation_xlsx(many), (tmp_path / "r.xlsx").read_bytes())
    for sheet in (s for book in books for s in openpyxl.load_workbook(io.BytesIO(book))):
        widths = [
            c.width for c in sheet.column_dimensions.values() for _ in range(c.min, c.max + 1)
        ]
        printed = (
            openpyxl.utils.range_boundaries(sheet.print_area.partition("!")[2])[2]
            if sheet.print_area
            else None
        )
        points = 5.25 * sum(widths[:printed]) / (sheet.page_setup.fitToWidth or 1)
        paper = (11 if sheet.page_setup.orientation == "landscape" else 8.27) - 0.8
        assert 11 * 72 * paper >= 7.5 * points, sheet.title


def test_a_quote_is_never_overwritten(tmp_path):
    (quote := tmp_path / "q.xlsx").write_bytes(content := table({}))
    result = run("bids", EXAMPLE / "plant.toml", quote, "-o", quote)
    assert (result.exit_code, quote.read_bytes()) == (2, content)


def test_the_terminal_says_why_an_offer_is_rejected():
    plant, quote = (EXAMPLES / "project" / name for name in ("plant.toml", "lowmark.csv"))
    assert "TV-210, Lowmark, rejected: At best it passes" in run("bids", plant, quote).stdout
    assert "Give it first" in run("bids", quote, plant).stderr


@pytest.mark.parametrize("written", ["eq", "eq%", "=%", "EQP", "Eq. perc.", "equal"])
def test_equal_percentage_is_known_by_its_short_forms(written):
    (offer,) = offers({"characteristic": written, "pressure_class": "300.0"})
    assert offer.candidate.characteristic == "equal-percentage"
    assert offer.candidate.pressure_class == 300
