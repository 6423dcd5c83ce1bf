"""Compiled catalogs on disk: the same as fresh ones, and never worse than none."""

import copy
import json
import pickle
from dataclasses import fields, is_dataclass

import pytest
import tomli_w

import valvekit
from support import ACME, ROOT
from valvekit.files import catalog_cache, catalogs
from valvekit.files.compiled import decode, encode
from valvekit.model.hardware.catalog import Catalog
from valvekit.model.hardware.evidence import credit_of
from valvekit.model.hardware.valve import valves_of
from valvekit.registry.catalog_files import built_valves


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("VALVEKIT_CACHE", str(tmp_path / "cache"))
    return tmp_path / "cache"


@pytest.fixture
def acme(tmp_path, folder):
    (tmp_path / "acme.toml").write_text(tomli_w.dumps(ACME), encoding="utf-8")
    return tmp_path / "acme.toml"


def loaded(path):
    """Load a catalog as a new process would."""
    catalogs._parsed.cache_clear()
    (catalog,) = valvekit.load_catalogs(path)
    return catalog


def spelt_out(value):
    """Return a value with the type of each of its parts, so that 1 is not taken for 1.0."""
    if is_dataclass(value):
        parts = [spelt_out(getattr(value, field.name)) for field in fields(value)]
    elif isinstance(value, tuple | list | dict):
        parts = list(map(spelt_out, value.items() if isinstance(value, dict) else value))
    else:
        parts = value
    return type(value), parts


def fresh_valves(path):
    return valves_of(catalogs.parse_catalog(path.read_bytes()))


def test_every_bundled_valve_comes_back_as_it_was_compiled(folder, monkeypatch):
    paths = [
        p for p in sorted((ROOT / "catalogs").rglob("*.toml")) if isinstance(loaded(p), Catalog)
    ]
    fresh = [valve for path in paths for valve in fresh_valves(path)]
    monkeypatch.setattr(catalogs, "parse_toml", None)
    recalled = [valve for path in paths for valve in built_valves(loaded(path))]
    assert len(recalled) > 1500
    for own, other in zip(recalled, fresh, strict=True):
        assert spelt_out((own, credit_of(own))) == spelt_out((other, credit_of(other)))


def test_a_selection_parses_no_catalog_that_was_kept(acme, monkeypatch):
    case = valvekit.load_case(ROOT / "examples" / "mill-water.toml")
    first = valvekit.select(case, [loaded(acme)], only="acme").to_dict(rejected=True)
    monkeypatch.setattr(catalogs, "parse_toml", None)
    assert valvekit.select(case, [loaded(acme)], only="acme").to_dict(rejected=True) == first


@pytest.mark.parametrize(
    "use",
    [
        lambda catalog: catalog,
        lambda catalog: catalog.trims,
        lambda catalog: catalog.model_dump(exclude_unset=True),
        lambda catalog: (catalog.id, catalog.content_hash, catalog.edition),
        lambda catalog: catalog.model_copy(update={"series": "G2"}).id,
        lambda catalog: pickle.loads(pickle.dumps(catalog)),
        copy.copy,
        copy.deepcopy,
        repr,
        dict,
    ],
)
def test_a_recalled_catalog_is_a_catalog(acme, use):
    whole = loaded(acme)
    assert isinstance(loaded(acme), Catalog)
    assert use(loaded(acme)) == use(whole)
    assert use(whole) == use(loaded(acme))


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
@pytest.mark.parametrize("way", ["model_copy", "copy"])
def test_a_changed_copy_has_valves_and_a_hash_of_its_own(acme, way):
    whole, other = loaded(acme), getattr(loaded(acme), way)(update={"series": "G2"})
    assert {valve.series for valve in built_valves(other)} == {"G2"}
    assert other.content_hash != whole.content_hash


def test_a_changed_file_is_read_again_though_its_size_is_the_same(acme):
    loaded(acme)
    acme.write_text(tomli_w.dumps(ACME | {"vendor": "Acne"}), encoding="utf-8")
    assert {valve.vendor for valve in built_valves(loaded(acme))} == {"Acne"}


def test_another_version_of_the_code_uses_no_entry_of_this_one(acme, folder, monkeypatch):
    loaded(acme)
    monkeypatch.setattr(catalog_cache, "_compiler", lambda: b"another")
    loaded(acme)
    assert len(list(folder.iterdir())) == 2


@pytest.mark.parametrize(
    "damage",
    [
        lambda content: b"",
        lambda content: content[: len(content) // 2],
        lambda content: content.replace(b"Acme", b"Acne"),
        lambda content: pickle.dumps(print),
    ],
    ids=["empty", "cut short", "altered", "a pickle"],
)
def test_a_damaged_entry_is_passed_over_and_replaced(acme, folder, damage):
    loaded(acme)
    (entry,) = folder.iterdir()
    entry.write_bytes(damage(sound := entry.read_bytes()))
    assert spelt_out(built_valves(loaded(acme))) == spelt_out(fresh_valves(acme))
    assert entry.read_bytes() == sound


def test_an_entry_under_another_catalogs_name_is_passed_over(acme, folder):
    loaded(acme)
    (first,) = folder.iterdir()
    acme.write_text(tomli_w.dumps(ACME | {"vendor": "Zenith"}), encoding="utf-8")
    loaded(acme)
    (second,) = set(folder.iterdir()) - {first}
    second.write_bytes(first.read_bytes())
    assert loaded(acme).vendor == "Zenith"


def test_a_folder_that_cannot_be_written_costs_nothing(acme, folder):
    folder.write_text("a file in its way")
    assert [loaded(acme).vendor for _ in range(2)] == ["Acme", "Acme"]
    assert folder.read_text() == "a file in its way"


def test_it_can_be_turned_off(acme, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("VALVEKIT_CACHE", "off")
    assert loaded(acme).vendor == "Acme"
    assert list(tmp_path.iterdir()) == [acme]


def test_old_entries_make_room_and_other_files_stay(acme, folder, monkeypatch):
    monkeypatch.setattr(catalog_cache, "_MOST_ENTRIES", 4)
    folder.mkdir()
    (folder / "notes.txt").touch()
    for number in range(9):
        acme.write_text(tomli_w.dumps(ACME | {"series": f"G{number}"}), encoding="utf-8")
        loaded(acme)
    assert len(list(folder.glob("*.valves"))) == 4
    assert (folder / "notes.txt").exists()


def test_an_entry_is_plain_json_and_takes_no_other_kind_of_thing():
    value = (1, 1.0, True, -0.0, 0.0, float("inf"), "1", None, {"a": [frozenset("b")]}, ())
    assert json.loads(encode(value))
    assert repr(decode(encode(value))) == repr(value)
    with pytest.raises(TypeError, match="cannot be stored"):
        encode((print,))


def test_a_catalog_with_a_date_for_a_model_is_compiled_each_time(acme, folder):
    dated = f"{tomli_w.dumps(ACME)}\n[parameters.acme-noise]\ntested = 2026-01-31\n"
    acme.write_text(dated, encoding="utf-8")
    for _ in range(2):
        assert built_valves(loaded(acme))[0].parameters["acme-noise"]["tested"].day == 31
    assert not list(folder.iterdir())
