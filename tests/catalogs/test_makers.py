import runpy
import shutil
import zipfile
from pathlib import Path

import pytest
from hatchling.builders.wheel import WheelBuilder

import valvekit
import valvekit_makers
from support import case, point, sized

ROOT = Path(__file__).parents[2]
NEW_MAKER = """
format = 1
vendor = "Acme"
series = "K2"
style = "globe"
pressure_classes = [300]
body_materials = ["WCC"]
source = "Acme data sheet K2"
basis = "published"
trim = [{ id = "plug", characteristic = "linear", size = [{ size = "DN50", kvs = 40 }] }]
"""


@pytest.fixture(scope="module")
def registry():
    return valvekit.Registry.default()


@pytest.fixture
def checkout(tmp_path):
    """A copy of the catalogs with one more maker's folder."""
    shutil.copytree(ROOT / "catalogs", tmp_path / "catalogs")
    (tmp_path / "catalogs/acme").mkdir()
    (tmp_path / "catalogs/acme/k2.toml").write_text(NEW_MAKER, encoding="utf-8")
    return tmp_path


def test_every_bundled_file_is_loaded(registry):
    assert not registry.warnings
    loaded = (*registry.catalogs, *registry.actuator_catalogs)
    assert len(loaded) == len(list((ROOT / "catalogs").rglob("*.toml")))
    assert len({valve.vendor for valve in registry.valves if not valve.generic}) == 8


def test_a_folder_is_enough_in_a_checkout(checkout, monkeypatch):
    monkeypatch.setattr(valvekit_makers, "CATALOGS", checkout / "catalogs")
    vendors = {catalog.vendor for catalog in valvekit_makers.valvekit_valves()}
    assert "Acme" in vendors
    assert not vendors & {"Fisher", "Neles", "Generic"}


def test_a_folder_is_enough_in_the_wheel(checkout):
    for name in ("pyproject.toml", "README.md", "LICENSE"):
        shutil.copy(ROOT / name, checkout)
    (wheel,) = WheelBuilder(str(checkout)).build(directory=str(checkout), versions=["standard"])
    with zipfile.ZipFile(wheel) as archive:
        packed = [name for name in archive.namelist() if name.endswith(".toml")]
    assert "valvekit_makers/catalogs/acme/k2.toml" in packed
    assert "valvekit_fisher/catalogs/valves/ed.toml" in packed
    assert len(packed) == len(list((checkout / "catalogs").rglob("*.toml")))


def test_three_makers_fit_four_in_five_ordinary_duties(registry):
    shares = runpy.run_path(str(ROOT / "benchmarks/shares.py"))
    makers = [
        {valve.maker for valve in shares["fitting"](case, registry)}
        for case in shares["ordinary_duties"](90)
    ]
    assert sum(len(fit) >= 3 for fit in makers) >= 0.8 * len(makers)
    # Every third duty is of water, and the next of steam: heating valves stay off the rest.
    assert set().union(*makers[2::3]).isdisjoint({"danfoss", "siemens"})
    assert {"danfoss", "siemens"} <= set().union(*makers[0::3])


def test_a_lining_that_was_not_printed_is_asked_about_with_the_reason():
    valve = sized(case(point("2 m3/h")), "richter/rss/parabolic/0.5in")
    assert any("which lining" in question for question in valve.to_confirm)
