import pytest

import valvekit
from support import case, catalog, run, run_json, with_catalog
from valvekit.authoring.catalog_writer import catalog_toml
from valvekit.model.hardware.ids import plain_id
from valvekit.model.units.display import size_name

SIZES = [{"size": "DN50", "kvs": kvs} for kvs in (40, 25)] + [{"size": "DN15", "kvs": 0.63}]
DUTY = case(pipe={"size": "DN80"})


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("DN50", "2in"),
        ("dn 50", "2in"),
        ("DN-50-kvs25", "2in-kvs25"),
        ("DN15-kvs0.63", "0.5in-kvs0.63"),
        ("DN100-port2.88", "4in-port2.88"),
        ("80 mm", "3in"),
        ("NPS 6", "6in"),
        ('1-1/2"', "1.5in"),
        ("2IN-Port-2", "2in-port-2"),
        ("DN51", "dn51"),
    ],
)
def test_a_size_may_be_typed_in_any_way(typed, meant):
    assert plain_id(f" Acme/DN50/linear/{typed} ") == f"acme/dn50/linear/{meant}"


def test_every_bundled_id_is_its_own_plain_form_and_is_found_by_its_dn():
    registry = with_catalog(SIZES)
    for valve in registry.valves:
        assert plain_id(valve.id) == valve.id
        if (dn := size_name(valve.size_in, "si")).startswith("DN"):
            assert registry.valve(valve.id.replace(f"/{valve.size_in:g}in", f"/{dn}")) is valve


def test_dn_works_for_only_candidates_and_prices():
    registry, typed = with_catalog(SIZES), "acme/g1/linear/DN50-kvs25"
    result = valvekit.select(DUTY, registry, only=typed, policy={"prices": {typed: 900}})
    assert [c.id for c in result.candidates] == ["acme/g1/linear/2in-kvs25"]
    assert result.candidate(typed).cost == 900
    with pytest.raises(valvekit.InputError, match="That size has: 2in, 2in-kvs25"):
        registry.valve("acme/g1/linear/DN50-kvs40")


def test_commands_take_and_speak_dn(tmp_path):
    sizes = [SIZES[0] | {"order_code": "K-50", "max_dp_by_actuator": {"A10": "4 bar"}}]
    data = catalog(sizes, pressure_classes=[150, "PN 40"]).model_dump(
        by_alias=True, exclude_unset=True
    )
    (tmp_path / "k.toml").write_text(catalog_toml(data))
    own, typed = ("--catalog", tmp_path / "k.toml"), "acme/g1/linear/DN50"
    shown = " ".join(run("catalog", "show", typed, *own).stdout.split())
    for words in ("DN50 standard – 40 published K-50", "Classes: 150, PN 40", "4 bar with A10"):
        assert words in shown
    assert "2 in standard – 46.2" in " ".join(
        run("catalog", "show", typed, *own, "--units", "us").stdout.split()
    )
    assert "DN50" in run("catalog", "list", "--only", "acme", "--units", "si", *own).stdout
    valvekit.save_case(DUTY, tmp_path / "duty.toml")
    sized = run_json("size", tmp_path / "duty.toml", "--valve", typed, *own)
    assert sized["candidates"][0]["id"] == "acme/g1/linear/2in"


@pytest.mark.parametrize(
    ("typed", "cure"),
    [
        ("Acme/G1", "a series, not one valve.*--only acme/g1 .*catalog show acme/g1`"),
        ("acme", "a maker, not one valve"),
        ("acme/g1/linear/", "a trim, not one valve"),
        ("acme/g11", 'Did you mean "acme/g1"'),
        ("acne/g1/linear/2in", 'Did you mean "acme/g1/linear/2in"'),
        ("norvald/g1/linear/2in", "makers loaded are: acme.*--catalog"),
    ],
)
def test_an_id_that_is_no_valve_is_told_what_it_is(typed, cure):
    with pytest.raises(valvekit.InputError, match=cure):
        with_catalog().valve(typed)


def test_an_unknown_maker_is_told_how_to_add_a_catalog_from_either_side():
    with pytest.raises(valvekit.InputError, match=r"--catalog \(in Python, registry=\)"):
        valvekit.select(DUTY, only="norvald")
