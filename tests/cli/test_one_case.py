"""One tag of a project or a list, wherever a case file is taken."""

import pytest

import valvekit
from support import EXAMPLES, run, run_json

PLANT, LIST = (EXAMPLES / "project" / name for name in ("plant.toml", "list.csv"))
AT_HALF = "--travel", 50, "--solve", "flow"


def test_a_tag_gives_what_its_case_file_gives(tmp_path):
    valvekit.save_case(valvekit.load_list(LIST).cases[1], path := tmp_path / "case.toml")
    assert run("select", LIST, "--tag", "pv-211").stdout == run("select", path).stdout


@pytest.mark.parametrize("path", [PLANT, LIST], ids=["project", "list"])
@pytest.mark.parametrize("command", [("select",), ("size",), ("rate", *AT_HALF)], ids=str)
def test_many_tags_are_not_taken_for_a_broken_case_file(command, path):
    result = run(*command, path)
    assert result.exit_code == 2
    assert all(words in result.stderr for words in ("--tag", "valvekit batch", "TV-210"))


def test_size_and_rate_take_the_selected_valve():
    selected = valvekit.load_list(PLANT).cases[0].selected
    assert run_json("size", PLANT, "--tag", "TV-210")["candidates"][0]["id"] == selected
    assert run_json("rate", PLANT, "--tag", "TV-210", *AT_HALF)["valve"] == selected


def test_a_doubt_in_reading_the_tag_is_not_lost(tmp_path):
    (path := tmp_path / "list.csv").write_text(
        "tag,fluid,flow,p1 [barg],p2 [barg],temperature [degC],Solids [%]\n"
        "A,water,9 m3/h,6,4,20,5\n"
    )
    assert "Solids" in run("select", path).stderr
    assert "Solids" in run_json("select", path)["warnings"][0]
    run("report", path, "-o", tmp_path / "report.html")
    assert "Solids" in (tmp_path / "report.html").read_text("utf-8")
