"""Tables as makers print them. Rows are parted by "|" here, to keep each on a line."""

from functools import partial

import pytest
from openpyxl import Workbook

from support.tables import imported
from valvekit import InputError

KV = 0.865


@pytest.fixture
def run(tmp_path):
    def run(table, **options):
        return imported(tmp_path, table.replace("|", "\n"), **options)

    return run


def rated(valves, per_cv=1.0):
    return {name: round(valve.rated_cv * per_cv, 3) for name, valve in valves.items()}


kvs = partial(rated, per_cv=KV)


@pytest.mark.parametrize(
    "table",
    [
        "NPS,Coefficient,Percent of travel,,FL(1)|,,50,100,|2,Cv,33,66,0.78|1. At full travel.",
        "NPS,Cv 50%,Cv 100%,FL (2)|2,33,66,0.78|(2),At full travel",
        "NPS(1),Cv 50%,Cv 100%(2),FL¹|2,33,66²,0.78¹|¹ With water",
        "NPS,Cv 50%,Cv 100%*,FL1|2*,33,66 (a),0.78*|* Kv = 0.865 Cv",
        "NPS,,50,100|2,Cv(1),33,66|,FL[2],,0.78|Note 1: multiply by 0.865 for Kv",
        "NPS,Cv(50),Cv(100),FL 3)|2,33,66 1),0.78",
        "NPS,Characteristic,Cv(1),FL(2)|2,linear,66,0.78",
    ],
)
def test_a_footnote_is_no_travel(run, table):
    (valve,) = run(table)[0].values()
    assert (valve.size_in, valve.rated_cv, valve.curves["fl"]) == (2, 66, ((1.0,), (0.78,)))


def test_a_travel_in_brackets_is_no_footnote(run):
    (valve,) = run("NPS,Cv(5),Cv(50),Cv(100)|2,3,33,66")[0].values()
    assert valve.curves["cv"].travel == (0, 0.05, 0.5, 1)


A, B = "DN;50%;100%|25;4,5;9", "DN;50%;100%|25;9;18"


@pytest.mark.parametrize(
    ("table", "per_cv"),
    [
        (f"Notch 30|{A}|Kv values in m³/h|Notch 60|{B}|Kv values in m³/h", (KV, KV)),
        (f"Notch 30|{A}|Kv values|Notch 60|{B}|Cv values", (KV, 1)),
        (f"Notch 30|{A}|Cv|Notch 60|{B}|Kv", (1, KV)),
        (f"Notch 30|Cv|{A}|Notch 60|Kv|{B}", (1, KV)),
        (f"Notch 30|{A}|Notch 60|{B}|All values are Kv", (KV, KV)),
        (f"Kv values (Cv = 1.16 Kv)|Notch 30|{A}|Notch 60|{B}|Multiply by 1.16 for Cv", (KV, KV)),
        (f"{A}|Table 1;Kv of notch 30|{B}|Table 2;Cv of notch 60", (KV, 1)),
        (f"Acme|{A}|Table 1: Notch 30, Kv|{B}|Table 2: Notch 60, Kv", (KV, KV)),
    ],
)
def test_a_caption_goes_with_its_own_table(run, table, per_cv):
    (first, a), (second, b) = run(table)[0].items()
    assert ("notch-30" in first, "notch-60" in second) == (True, True)
    assert (a.rated_cv * per_cv[0], b.rated_cv * per_cv[1]) == pytest.approx((9, 18))


def test_a_characteristic_may_be_named_below(run):
    valves, _ = run(f"Kv values|{A}|Linear plug|{B}|Equal percentage plug")
    assert [v.characteristic for v in valves.values()] == ["linear", "equal-percentage"]


@pytest.mark.parametrize(
    "table",
    [
        A,
        f"Cv and Kv|{A}",
        f"Cv values|{A}|Kv values",
        f"Notch 30|{A}|Notch 60, Kv|{B}",
        f"Notch 30, Cv|{A}|Notch 60, Kv|{B}|Notch 90|{B}",
        "DN,Linear,Equal percentage|25,10,9",
        "DN,50%,100%,Kvs,Rated Cv|25,4,9,10,11.6",
    ],
)
def test_cv_or_kv_is_never_guessed(run, table):
    with pytest.raises(InputError, match="--coefficient"):
        run(table)
    assert run(table, coefficient="kv")[0]


def test_the_option_is_only_for_the_table_that_is_silent(run):
    valves, _ = run(f"Notch 30|{A}|Notch 60, Cv|{B}", coefficient="kv")
    assert [v.rated_cv for v in valves.values()] == pytest.approx([9 / KV, 18])


@pytest.mark.parametrize(
    "table",
    [
        "Size (in),Equal percentage Cv,Linear Cv|1,11,14|2,44,54",
        "NPS,Cv (linear),Cv (=%)|1,14,11|2,54,44",
        "NPS,Rated Cv,|,Equal %,Linear|1,11,14|2,44,54",
        "Rated Cv|NPS,EQ%,Lin.|1,11,14|2,44,54",
        "NPS,Linear,,Equal percentage,|,Cv,FL,Cv,FL|1,14,0.9,11,0.92|2,54,0.9,44,0.92",
        ",Linear,,Equal percentage,|NPS,Cv,FL,Cv,FL|1,14,0.9,11,0.92|2,54,0.9,44,0.92",
        "NPS,Linear Cv,,Equal % Cv,|,50%,100%,50%,100%|1,7,14,2,11|2,27,54,7,44",
        "NPS,1,2|Cv linear,14,54|Cv equal percentage,11,44",
        "NPS,1,2|Linear|Cv,14,54|Equal percentage|Cv,11,44",
    ],
)
def test_a_column_for_each_characteristic(run, table):
    valves, _ = run(table)
    equal = {"equal-percentage/1in": 11, "equal-percentage/2in": 44}
    assert rated(valves) == {"linear/1in": 14, "linear/2in": 54} | equal
    if "FL" in table:
        fl = {v.characteristic: v.curves["fl"].value for v in valves.values()}
        assert fl == {"linear": (0.9,), "equal-percentage": (0.92,)}


def test_one_factor_serves_both_characteristics_and_a_dash_is_no_valve(run):
    valves, _ = run("DN,Kvs lin,Kvs eq%,FL|25,10,-,0.88|50,40,36,0.88")
    assert kvs(valves) == {"linear/1in": 10, "linear/2in": 40, "equal-percentage/2in": 36}
    assert {valve.curves["fl"].value for valve in valves.values()} == {(0.88,)}


@pytest.mark.parametrize(
    ("table", "options"),
    [
        ("DN,Kvs|25,10", {"characteristic": "linear,equal-percentage"}),
        ("Linear or equal-percentage plug|DN,Kvs|25,10", {}),
        ("DN,Kvs,Characteristic|25,10,lin / eq%", {}),
    ],
)
def test_one_coefficient_for_two_characteristics(run, table, options):
    assert kvs(run(table, **options)[0]) == {"linear/1in": 10, "equal-percentage/1in": 10}


@pytest.mark.parametrize(
    ("table", "per_cv"),
    [
        ("Capacity in percent of rated Cv|NPS,Rated Cv,50%,100%|1.5,30,20,100|2,48,20,100", 1),
        ("NPS,Kvs,50%,100%|1.5,30,20,100|2,48,20,100", KV),
        ("NPS,50%,100%,Kvs|1.5,20%,100%,30|2,20%,100%,48", KV),
        ("Kv/Kvs|NPS,Kvs,50%,100%|1.5,30,0.2,1|2,48,0.2,1", KV),
        ("NPS,Cv,% of rated Cv,|,,50%,90%|1.5,30,20,70|2,48,20,70", 1),
        ("NPS,Cv,45°,90°|1.5,30,20,100|2,48,20,100|Flow in % of max. Cv", 1),
        ("NPS,1.5,2|Kvs,30,48|50%,20,20|100%,100,100", KV),
    ],
)
def test_curves_in_percent_of_rated(run, table, per_cv):
    valves, notes = run(table)
    assert rated(valves, per_cv) == {"standard/1.5in": 30, "standard/2in": 48}
    assert valves["standard/2in"].curves["cv"].value[1] * per_cv == pytest.approx(9.6)
    assert "shares of the rated" in notes


def test_shares_need_a_rated_figure_and_a_cv_of_100_is_no_share(run):
    for table in ("Percent of rated Cv|NPS,50%,100%|2,20,100", "Cv|NPS,50%,100%|2,20,100|3,20,100"):
        with pytest.raises(InputError, match="Add a column"):
            run(table)
    valves, notes = run("NPS,Rated Cv,50%,100%|2,48,24,48|3,100,50,100")
    assert (list(rated(valves).values()), "shares" in notes) == ([48, 100], False)


def test_reduced_trims_share_a_relative_curve(run):
    valves, _ = run("DN,Kvs,50%,100%|50,40,20,100|50,25,20,100")
    assert sorted(kvs(valves).values()) == [25, 40]


@pytest.mark.parametrize(
    "table",
    [
        "DN,40,50,80|Kvs,25,40,100",
        "Nominal size,DN,40,50,80|Kvs,m³/h,25,40,100|Weight,kg,11,14,30",
        ",DN 40,DN 50,DN 80|Kvs,25,40,100|Travel (mm),20,20,30",
        "DN,40,50,80|NPS,1½,2,3|Kvs,25,40,100|Cv,29,46,116",
        "DN,40,50|Kvs,25,40|DN,80|Kvs,100",
        "Kv by travel|DN,40,50,80|50%,12,20,50|100%,25,40,100",
        "Travel % \\ DN,40,50,80|50,12,20,50|100,25,40,100|Kv values",
        "Acme G1||,Size,1-1/2 in,2 in,3 in|,Kvs value,25,40,100",
        "inch,mm,Kvs|1.5,40,25|2,50,40|3,80,100",
        "mm,in.,Kvs|40,1 1/2,25|50,2,40|80,3,100",
        "Valve size,,Kvs|in,mm,|1½,40,25|2,50,40|3,80,100",
        "Size in (mm),Kvs|1-1/2 (40),25|2 (50),40|3 (80),100",
        'Size,Kvs|"DN40 / 1½""",25|"DN50 (2"")",40|80/3,100',
        "Nennweite;Kvs-Wert;Hub (mm)|40;25;20|50;40;20|80;100;30",
        "DN,Kv100|40,25|50,40|80,100",
    ],
)
def test_sizes_across_and_in_two_units(run, table):
    valves, _ = run(table, characteristic="linear")
    assert kvs(valves) == {"linear/1.5in": 25, "linear/2in": 40, "linear/3in": 100}


@pytest.mark.parametrize(
    "table",
    [
        "DN,Kvs|25,10|25,6.3|50,40|50,25|50,10",
        "DN;Kvs|25;6,3|;10|50;10|;25|;40",
        "DN,Kvs|25,10 / 6.3|50,40 / 25 / 10",
        "DN,Kvs,Kvs reduced,Kvs reduced|25,10,6.3,-|50,40,25,10",
        "DN,25,50|Kvs,10,40|,6.3,25|,,10",
        "Kvs,6.3,10,25,40|DN 25,•,•,,|DN 50,,•,•,•",
        "Kvs,4,6.3,10,25,40|DN|25,-,x,x,-,-|50,-,-,x,x,x",
        "DN,Kvs,,,|,6.3,10,25,40|25,✓,✓|50,,✓,✓,✓",
        "DN \\ Kvs,6.3,10,25,40|25,x,x|50,,x,x,x",
        "Kvs values|Size,6.3,10,25,40|DN25,x,x|DN50,,x,x,x",
        "Kvs,DN 25,DN 50|6.3,●,|10,●,●|25,,●|40,,●",
        "Kvs,Seat (mm),DN,|,,25,50|6.3,24,●,|10,24,●,●|25,38,,●|40,48,,●",
        "Kvs,6.3,10,25,40|Cv,7.3,11.6,29,46|DN 25,•,•,,|DN 50,,•,•,•",
    ],
)
def test_several_kvs_in_one_dn(run, tmp_path, table):
    valves, _ = run(table, characteristic="linear")
    ends = {"1in": 10, "1in-kvs6.3": 6.3, "2in": 40, "2in-kvs25": 25, "2in-kvs10": 10}
    assert kvs(valves) == {f"linear/{end}": value for end, value in ends.items()}
    text = (tmp_path / "table.toml").read_text()
    assert (text.count("\nkvs = "), "variant" in text, "travel =" in text) == (5, False, False)


def test_a_matrix_in_a_workbook_carries_its_seats_and_points_at_a_bad_cell(tmp_path):
    book = Workbook()
    rows = ["Kvs", 4, 10], ["Seat Ø mm", 12, 24], ["Δp max (bar)", 40, 25], ["DN 25", "•", "•"]
    for row in rows:
        book.active.append(row)
    book.save(tmp_path / "k.xlsx")
    valves, _ = imported(tmp_path, None, "k.xlsx", characteristic="linear")
    assert [(v.port, v.max_dp) for v in valves.values()] == [(0.012, 40e5), (0.024, 25e5)]
    book.active["C2"] = "2x"
    book.save(tmp_path / "k.xlsx")
    with pytest.raises(InputError, match="row 2, column C"):
        imported(tmp_path, None, "k.xlsx", characteristic="linear")


def only(run, table):
    valves, notes = run(table, characteristic="linear")
    (valve,) = valves.values()
    return valve, notes


@pytest.mark.parametrize(
    "table",
    [
        "DN,Kvs,Seat Ø (mm),Rangeability,Δp max (bar),Max. temperature (°C),PN"
        "|50,40,48,30:1,12,220,16/40",
        "DN,Kvs,Seat dia.,Turndown,Shut-off pressure,Tmax,Pressure rating"
        '|50,40,48,1:30,1200 kPa,428 °F,"PN16, PN40"',
        "DN,Kvs,Seat,Sv,dP max [MPa],Temperature range °C,Class"
        "|50,40,48,>30,1.2,-10…+220,PN 16 or 40",
        "G1, PN 16/40|Rangeability 30:1|DN,Kvs,Orifice mm|50,40,48"
        "|Max. temperature: 220 °C; Δp max 12 bar",
        "PN,16/40|DN,Kvs,Port|50,40,48"
        "|Rangeability,30|Max temperature,220 °C|Max differential pressure,12 bar",
        "DN,50|Kvs,40|Seat bore mm,48|Rangeability,30:1|∆p max bar,12|T max °C,220|PN,16/40",
    ],
)
def test_seat_rangeability_and_limits_are_carried_over(run, table):
    valve, notes = only(run, table)
    assert (valve.port, valve.rangeability, valve.pn_ratings) == (0.048, 30, ("PN 16", "PN 40"))
    assert (valve.max_dp, valve.max_temperature) == pytest.approx((12e5, 493.15))
    assert "Not read" not in notes


@pytest.mark.parametrize(
    "table",
    [
        "DN,Kvs,Δp max A10 (bar),Δp max A20 (bar)|50,40,4,12",
        "DN,Kvs,Close-off pressure (kPa),|,,A10,A20|50,40,400,1200",
        "DN,Kvs,Actuator,Δp max [bar]|50,40,A10,4|50,40,A20,12",
        "DN,Kvs,A10,A20|,,Δp max bar,Δp max bar|50,40,4,12",
        "DN,Kvs,Δps A10 bar,Δpmax A10 bar,Max. dp with actuator A20 in bar|50,40,6,4,12",
    ],
)
def test_drop_limits_by_actuator(run, table):
    assert only(run, table)[0].max_dp_by_actuator == (("A10", 4e5), ("A20", 12e5))


def test_a_limit_for_a_condition_is_no_actuator_and_the_lowest_holds(run):
    valve, _ = only(run, "DN,Kvs,Δp max at 20 °C (bar),Δp max at 200 °C (bar)|50,40,16,10")
    assert (valve.max_dp, valve.max_dp_by_actuator) == (10e5, ())


def test_rows_of_one_valve_add_up_to_its_offer(run):
    valve, _ = only(
        run,
        "DN,Kvs,PN,Body material,Seat,Leakage class,Order no.,Connection"
        "|50,40,16,EN-GJL-250,metal,IV,K-16,flanged|50,40,40,1.0619,PTFE,VI,K-40,flanged",
    )
    assert valve.classes_by_material == {"EN-GJL-250": ("PN 16",), "1.0619": ("PN 40",)}
    assert [(s.kind, s.leakage_class) for s in valve.seats] == [("metal", "IV"), ("soft", "VI")]
    assert (valve.order_code, valve.end_connections) == ("K-16 / K-40", ("flanged",))


def test_each_size_keeps_its_own_ratings_and_type(run):
    table = "Type,DN,Kvs,PN|K2.25-10,25,10,16/40|K2.200-630,200,630,16"
    small, large = run(table, characteristic="linear")[0].values()
    assert (small.pn_ratings, large.pn_ratings) == (("PN 16", "PN 40"), ("PN 16",))
    assert (small.order_code, large.order_code) == ("K2.25-10", "K2.200-630")


def test_a_limit_that_cannot_be_read_is_named_and_left_out(run):
    valve, notes = only(run, "DN,Kvs,Δp max,Rangeability,Kvs I (divider)|50,40,12,high,36")
    assert (valve.max_dp, valve.rangeability, round(valve.rated_cv * KV)) == (None, None, 40)
    assert all(words in notes for words in ("no unit", '"high"', "Kvs I (divider)"))


def test_a_gap_is_never_filled_from_its_neighbours(run):
    valves, notes = run("DN,Kvs,Δp max bar|25,-,2|50,40,12", characteristic="linear")
    assert ([valve.max_dp for valve in valves.values()], "row 2" in notes) == ([12e5], True)
    with pytest.raises(InputError, match="no size"):
        run("DN,,50|Kvs,25,40", characteristic="linear")


@pytest.mark.parametrize(
    "table", ["FL(1),,,Size|,100,50,NPS|0.78,66,33,2", "NPS,50%,100%,FL|,Cv,Cv,|2,33,66,0.78"]
)
def test_a_heading_stays_with_its_own_column(run, table):
    (valve,) = run(table, coefficient="cv")[0].values()
    assert (valve.curves["cv"].value, valve.curves["fl"].value) == ((0, 33, 66), (0.78,))


@pytest.mark.parametrize(
    ("title", "classes"),
    [
        ("Globe valve ANSI 300/600", (300, 600)),
        ("Globe valve (ASME 300 and ASME 600)", (300, 600)),
        ("Globe valve CL300 & CL600", (300, 600)),
        ("Globe valve 300#/600#", (300, 600)),
        ("Globe valve to ASME B16.34 Class 900", (900,)),
        ("Globe valve tested to ANSI/ISA 75.02 in ASME 2015", (150,)),
        ("Globe valve type 3000 with 2500 lb of thrust", (150,)),
    ],
)
def test_a_title_may_give_the_classes(run, title, classes):
    (valve,) = run(f"{title}|NPS,Cv 50%,Cv 100%|2,33,66")[0].values()
    assert tuple(valve.pressure_classes) == classes
