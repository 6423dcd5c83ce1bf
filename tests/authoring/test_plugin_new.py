"""`plugin new` writes a package that works unedited."""

import json
import subprocess
import tomllib

import pytest

import valvekit
from support import EXAMPLES, run
from support.environments import throwaway_environment
from valvekit.authoring.catalog_check import check_catalogs
from valvekit.authoring.scaffold import new_plugin
from valvekit.testing import check_plugin


def test_the_new_plugin_installs_and_is_ranked_and_passes_its_own_tests(tmp_path):
    environment = throwaway_environment(tmp_path / "venv")

    def shell(command):
        done = subprocess.run(
            command, shell=True, cwd=tmp_path, env=environment, capture_output=True, text=True
        )
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    assert run("plugin", "new", "acme", "--dir", tmp_path).exit_code == 0
    shell("pip install ./valvekit-acme")
    result = json.loads(shell("valvekit select valvekit-acme/duty.toml --strict --json"))
    assert result["provenance"]["plugins"]["acme"] == "0.1.0"
    assert {"Acme", "Fisher"} <= result["best_by_vendor"].keys()
    for candidate in result["candidates"]:
        (point,) = candidate["points"]
        reported = (
            point["noise_by_model"].get("acme-noise"),
            point["damage_by_model"].get("acme-damage"),
        )
        if candidate["vendor"] == "Acme":
            assert all(reported)
            assert "published" not in {candidate["basis"], *candidate["factor_basis"].values()}
            assert "made up" in candidate["source"]
        else:
            assert reported == (None, None)
    assert "4 passed" in shell("pytest valvekit-acme")


@pytest.mark.parametrize(
    ("name", "vendor", "plugin"),
    [
        ("acme-flow", "Acme-Flow", "acme-flow"),
        ("KSV", "KSV", "ksv"),
        ("Van Dyke 2", "Van Dyke 2", "van-dyke-2"),
        ("valvekit_3d_valves", "3D-Valves", "3d-valves"),
    ],
)
def test_any_ordinary_vendor_name_works(name, vendor, plugin, tmp_path, monkeypatch):
    package = new_plugin(name, tmp_path)
    project = tomllib.loads((package / "pyproject.toml").read_text())["project"]
    assert package.name == project["name"] == f"valvekit-{plugin}"
    monkeypatch.syspath_prepend(package / "src")
    module = __import__(project["entry-points"]["valvekit"][plugin])
    registry = valvekit.Registry({plugin: module, "standard": __import__("valvekit_standard")})
    best = valvekit.select(valvekit.load_case(package / "duty.toml"), registry, only=plugin).best
    assert best.vendor == vendor
    assert best.points[0].noise_by_model[f"{plugin}-noise"]
    assert best.points[0].damage_by_model[f"{plugin}-damage"]
    assert check_catalogs(package / "src", registry).passed(strict=True)
    assert not any("{{" in file.read_text("utf-8") for file in package.rglob("*.md"))


@pytest.mark.parametrize(
    "name", ["", "../up", "a/b", 'a"b', "a--b", "müller", "x" * 41, "Fisher", "generic", "local"]
)
def test_a_name_that_cannot_work_is_refused(name, tmp_path):
    result = run("plugin", "new", name, "-o", tmp_path / "out")
    assert (result.exit_code, result.stderr.startswith("error: ")) == (2, True)
    assert not list(tmp_path.iterdir())


def test_nothing_is_overwritten(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert "pip install -e ./valvekit-acme" in run("plugin", "new", "acme").stdout
    readme = tmp_path / "valvekit-acme" / "README.md"
    readme.write_text("mine")
    again = run("plugin", "new", "ACME")
    assert (again.exit_code, "exists already" in again.stderr) == (2, True)
    assert readme.read_text() == "mine"
    assert [path.name for path in tmp_path.iterdir()] == ["valvekit-acme"]


def test_a_folder_that_cannot_be_made_is_an_input_error():
    result = run("plugin", "new", "acme", "--dir", EXAMPLES / "mill-water.toml" / "below")
    assert (result.exit_code, "cannot be written" in result.stderr) == (2, True)


def test_a_makers_own_catalogs_are_packaged_with_nothing_made_up(tmp_path, monkeypatch):
    (tmp_path / "more").mkdir()
    files = tmp_path / "k2.txt", tmp_path / "more" / "g1.toml"
    for file in files:
        table = EXAMPLES / "catalogs" / f"acme-{file.stem}.csv"
        run("catalog", "import", table, "-o", file, "--vendor", "Own", "--series", file.stem)
    given = "--catalog", files[0], "--catalog", tmp_path / "more", "--catalog", files[1]
    result = run("plugin", "new", "own", "--dir", tmp_path, *given)
    assert (result.exit_code, "made up" in result.stdout) == (0, False)
    monkeypatch.syspath_prepend(tmp_path / "valvekit-own" / "src")
    report = check_plugin("own", __import__("valvekit_own"))
    assert report.passed
    assert report.tried.keys() == {"own/k2", "own/g1", "other vendors"}


@pytest.mark.parametrize(
    ("name", "words"),
    [("g1.csv", "catalog import"), ("bad.toml", "vendor"), ("absent.toml", "absent.toml")],
)
def test_what_is_no_catalog_is_not_packaged(name, words, tmp_path):
    (tmp_path / "g1.csv").write_text("DN,Kvs\n25,10\n")
    (tmp_path / "bad.toml").write_text("format = 1\n")
    result = run("plugin", "new", "own", "--dir", tmp_path / "out", "--catalog", tmp_path / name)
    assert (result.exit_code, words in result.stderr) == (2, True)
    assert not (tmp_path / "out").exists()
