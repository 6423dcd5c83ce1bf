"""No input is overwritten, no work is lost, and no warning stays behind."""

import errno
import json
import shutil
from pathlib import Path

import pytest

import valvekit
from support import EXAMPLES, bundled, run
from valvekit.cli import batch, options

HEAD = "tag,flow [m3/h],p1 [barg],p2 [barg],density [kg/m3],vapor pressure [bara],Solids [%]"
ONLY = ("--only", "neles/re/plain")


def write_list(*tags, solids=""):
    rows = (f"{tag},50,6,4,998,0.02,{solids}" for tag in tags)
    Path("list.csv").write_text("\n".join((HEAD, *rows)))


@pytest.fixture(autouse=True)
def in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(options.Plugins, "registry", bundled())
    write_list("FV-1")


@pytest.mark.parametrize(
    ("command", "name"),
    [
        ("batch list.csv --prices in.csv -o in.csv", "the price list"),
        ("batch list.csv --prices link.csv -o in.csv", "the price list"),
        ("batch list.csv --mapping in.json -o in.json", "the mapping"),
        ("report case.toml --prices in.xlsx -o in.xlsx", "the price list"),
        ("select case.toml --policy in.toml --spray-case in.toml", "the policy"),
        ("size case.toml --catalog . --spray-case in.toml", "a catalog"),
        ("select case.toml --spray-case case.toml", "the case"),
    ],
)
def test_no_output_replaces_an_input(tmp_path, command, name):
    shutil.copy(EXAMPLES / "steam-conditioning.toml", "case.toml")
    for suffix in ("csv", "json", "xlsx", "toml"):
        Path(f"in.{suffix}").write_text("# mine")
    Path("link.csv").hardlink_to("in.csv")
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    result = run(*command.split())
    assert (result.exit_code, f"this is {name} itself" in result.stderr) == (2, True)
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


def failing(number):
    def fail(*_, **__):
        raise OSError(number, "It failed")

    return fail


def test_a_file_that_is_open_elsewhere_is_found_before_the_work(monkeypatch):
    Path("out.xlsx").write_text("earlier")
    opened = Path.open

    def locked(path, *args, **keys):
        return (failing(errno.EACCES) if path.name == "out.xlsx" else opened)(path, *args, **keys)

    monkeypatch.setattr(Path, "open", locked)
    monkeypatch.setattr(valvekit, "select_many", None)
    result = run("batch", "list.csv", "-o", "out.xlsx")
    assert (result.exit_code, "Close it in any program" in result.stderr) == (2, True)


def test_a_file_that_is_opened_during_the_work_is_saved_beside_it(monkeypatch):
    replace = Path.replace

    def locked(path, target):
        return (failing(errno.EACCES) if target.name == "out.csv" else replace)(path, target)

    monkeypatch.setattr(Path, "replace", locked)
    assert "saved as out-2.csv" in run("batch", "list.csv", "-o", "out.csv", *ONLY).stderr
    assert "FV-1" in Path("out-2.csv").read_text()


def test_a_full_disk_is_no_traceback(monkeypatch):
    monkeypatch.setattr(batch, "TemporaryFile", failing(errno.ENOSPC))
    result = run("batch", "list.csv", "--json")
    assert (result.exit_code, "Free some space" in json.loads(result.stdout)["error"]) == (2, True)


def test_reports_leave_no_stale_report_and_touch_no_other_page():
    write_list("FV-1", "FV-2")
    run("batch", "list.csv", "--reports", "out", *ONLY)
    shutil.copy("out/FV-2.html", "out/FV-2-issued.html")
    Path("out/FV-3.html").write_text("mine")
    write_list("FV-3", solids="5")
    run("batch", "list.csv", "--reports", "out", *ONLY)
    names = {path.stem for path in Path("out").iterdir()}
    assert names == {"index", "FV-2-issued", "FV-3", "FV-3-2"}
    assert Path("out/FV-3.html").read_text() == "mine"
    assert "Solids" in Path("out/FV-3-2.html").read_text("utf-8")
    Path("out/index.html").write_text("mine")
    assert "no index of reports" in run("batch", "list.csv", "--reports", "out", *ONLY).stderr


def test_a_warning_reaches_the_results_and_is_printed_once():
    write_list("FV-1", "FV-2", solids="5")
    result = run("batch", "list.csv", "-o", "out.csv", "--json", *ONLY)
    assert result.stderr.count('"Solids [%]" is ignored') == 1
    assert Path("out.csv").read_text("utf-8").count("is ignored") == 2
    assert all("Solids" in tag["notes"][0] for tag in json.loads(result.stdout)["results"])


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"tag": "x" * 501}, "this is over 500 characters long. Shorten it."),
        ({"point": []}, "this has too few entries. Give at least 1."),
        ({"fluid": {"gamma": -1}}, "this must be above 0, not -1."),
        ({"system": {"authority": 1.5}}, "this must be 1 or less, not 1.5."),
        ({"fluid": {"composition": {1: 1.0}}}, "this must be text, in quotes."),
        (
            {"pipe": []},
            "this must be one table. Write [pipe] in single brackets, and then its keys.",
        ),
    ],
)
def test_faults_are_told_in_our_own_words(changes, message):
    data = valvekit.load_case(EXAMPLES / "mill-water.toml").to_dict()
    with pytest.raises(valvekit.InputError) as caught:
        valvekit.parse_case(data | changes)
    assert caught.value.problems[0].message == message
