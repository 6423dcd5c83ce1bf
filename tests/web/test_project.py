"""The routes for a whole project."""

import io
import tomllib
import zipfile

import openpyxl
import pytest
import tomli_w

import valvekit
from support import EXAMPLES, run, run_json
from support.reports import MARKUP, Parsed
from support.web import LIST, LOUD, QUOTE, cells_of, tag, upload
from valvekit.web import project as routes

TITLE = {"title": "North mill", "number": "P-7", "revision": "B"}
SMALL = "neles/re/plain/2in"


def post(client, route, *cases, **project):
    asked = {"project": {"project": TITLE, "case": list(cases), **project}}
    return client.post(f"/page/{route}", json=asked)


@pytest.mark.parametrize("name", ["by-point.csv", "by-tag.csv", "data-sheet.csv"])
def test_a_list_is_saved_as_the_project_that_batch_writes(client, tmp_path, name):
    run("batch", path := EXAMPLES / "lists" / name, "-o", tmp_path / "plant.toml")
    opened = client.post("/page/list", json=upload(path.read_bytes(), name)).json()
    saved = client.post("/page/project", json={"project": opened["project"]})
    assert saved.text == (tmp_path / "plant.toml").read_text("utf-8")


def test_a_list_opens_with_its_bad_tag_as_written(client, monkeypatch):
    text = LIST.replace("barg", "bar")
    assert "gauge" in client.post("/page/list", json=upload(text)).json()["error"]
    opened = client.post("/page/list", json=upload(text, pressures="gauge")).json()
    bad = opened["project"]["case"][-1]
    assert "above the inlet pressure" in bad["unread"]
    assert bad["point"][0]["flow"] == "30 m3/h"
    monkeypatch.setattr(routes, "MOST_TAGS", 1)
    assert "valvekit batch" in client.post("/page/list", json=upload(LIST)).text


def test_a_value_that_json_lacks_spoils_only_its_tag(client):
    text = tomli_w.dumps({"case": [tag("A"), tag("B", remark=float("nan"))]})
    text += '[[case]]\ntag = "C"\nservice = 2020-01-01\npoint = 3\n'
    cases = client.post("/page/list", json=upload(text, "p.toml")).json()["project"]["case"]
    assert cases[0] == tag("A")
    assert (cases[1]["remark"], cases[2]["service"]) == ("NaN", "2020-01-01")


def test_a_row_shows_the_selected_valve_or_else_the_best(client):
    cases = [tag("A"), tag("B", "200 m3/h", selected=SMALL), tag("C", selected="no/such/valve/1in")]
    cases += [tag("D", "9e6 m3/h"), tag("E", pipe={"size": "four"})]
    best, small, unknown, unfit, wrong = post(client, "tags", *cases).json()
    winner = valvekit.select(valvekit.parse_case(cases[0])).best
    assert (best["valve"], best["status"]) == (winner.id, winner.verdict)
    assert float(best["kv"]) == pytest.approx(winner.points[0].kv_required, rel=0.01)
    assert (small["valve"], small["status"], small["travel"]) == (SMALL, "rejected", ">100")
    assert (unknown["status"], unfit["status"], wrong["status"]) == ("error", "no fit", "error")
    assert wrong["note"].startswith("pipe, size: ")


def test_the_projects_policy_lies_under_a_tags_own(client):
    project = {"policy": {"limits": {"noise": "70 dBA", "max_gain": 2.5}}}
    for own, limit in (({}, 70), ({"limits": {"noise": "75 dBA"}}, 75)):
        asked = {"case": tag("A", policy=own), "project": project}
        assert client.post("/api/select", json=asked).json()["design"]["noise_limit_dba"] == limit
        saved = tomllib.loads(client.post("/page/save", json=asked).text)
        assert saved["policy"] == {"limits": {"noise": f"{limit} dBA", "max_gain": 2.5}}
    asked = {"case": tag("A"), "project": {"policy": {"limits": {"nois": "70 dBA"}}}}
    (problem,) = client.post("/page/ranking", json=asked).json()["problems"]
    assert (problem["file"], problem["path"]) == ("project", [])


def test_the_ranking_has_the_choice_and_the_remedies(client):
    ranking = client.post("/page/ranking", json={"case": LOUD | {"selected": SMALL}}).json()
    assert (ranking["selected"]["id"], ranking["selected"]["verdict"]) == (SMALL, "rejected")
    assert ranking["remedies"] == client.post("/api/select", json={"case": LOUD}).json()["remedies"]
    assert ranking["remedies"]


def test_every_tag_that_can_be_sized_has_a_data_sheet_under_a_safe_name(client):
    cases = [tag("../a", selected=SMALL), tag("A"), tag("B", pipe={"size": "four"})]
    answer = post(client, "sheets", *cases)
    assert 'filename="P-7-rev-B-data-sheets.zip"' in answer.headers["content-disposition"]
    assert answer.headers["valvekit-left-out"] == "1"
    archive = zipfile.ZipFile(io.BytesIO(answer.content))
    assert archive.namelist() == ["a.xlsx", "A-2.xlsx", "left-out.txt"]
    assert archive.read("left-out.txt").startswith(b"B: ")
    sheet = " ".join(cells_of(archive.read("a.xlsx")))
    assert SMALL in sheet
    assert "North mill" in sheet


def test_bids_answers_as_the_command_line_does(client, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    project = {"project": TITLE, "case": [tag("FV-1"), tag("FV-2")]}
    quote = QUOTE.format(bidder="Acme", model="G1").replace("EUR", "USD", 1)
    (tmp_path / "plant.toml").write_text(text := tomli_w.dumps(project))
    (tmp_path / "acme.csv").write_text(quote)
    asked = {"project": text, "quotes": [upload(quote, "acme.csv")]}
    assert "USD" in client.post("/api/bids", json=asked).json()["error"]
    answer = client.post("/api/bids", json=asked | {"rates": {"USD": 0.9}})
    assert answer.json() == run_json("bids", "plant.toml", "acme.csv", "--rate", "USD=0.9")


def test_a_bidders_text_stays_text(client):
    quote = QUOTE.format(bidder="=1+1", model='"{}"'.format(MARKUP.replace('"', '""')))
    asked = {"project": {"case": [tag("FV-1", service=MARKUP)]}, "quotes": [upload(quote)]}
    fragment = Parsed(client.post("/page/bids", json=asked).json()["html"])
    assert (fragment.count("img"), fragment.text.count(MARKUP) > 1) == (0, True)
    book = client.post("/api/bids", json=asked | {"format": "xlsx"}).content
    assert "=1+1" in cells_of(book)


def test_a_quote_is_told_from_a_list(client):
    def is_quote(text):
        return (
            client.post("/page/list", json=upload(text, may_be_quote=True)).json()["project"]
            is None
        )

    assert is_quote(QUOTE.format(bidder="Acme", model="G1"))
    assert is_quote("tag,size,rated_cv,price\nFV-1,3 in,110,900\n")
    assert not is_quote(LIST)
    assert not is_quote(LIST.replace("owner", "price").replace("Ops", "900"))


def test_no_path_in_a_projects_request_is_read(client, tmp_path):
    (path := tmp_path / "plant.toml").write_text(tomli_w.dumps({"case": [tag("FV-1")]}))
    (quote := tmp_path / "acme.csv").write_text(QUOTE.format(bidder="Acme", model="G1"))
    assert "not valid TOML" in client.post("/page/tags", json={"project": str(path)}).text
    named = client.post("/page/list", json=upload("", str(path)))
    asked = {"project": path.read_text(), "quotes": [upload("", str(quote))]}
    assert "FV-1" not in named.text
    assert client.post("/api/bids", json=asked).status_code == 422


def test_the_page_and_the_workbook_agree_on_a_status_or_say_whose_it_is(client):
    cases = [tag("A"), tag("B", warnings=["A note is not read."]), tag("C", selected=SMALL)]
    cases[2]["point"][0]["flow"] = "120 m3/h"
    plain, doubted, chosen = post(client, "tags", *cases).json()
    book = openpyxl.load_workbook(io.BytesIO(post(client, "results", *cases).content))
    headings, *rows = (row for row in book["Results"].values if row[2])
    rows = [dict(zip(headings, row, strict=True)) for row in rows]
    assert [plain["status"], doubted["status"]] == [r["Status"] for r in rows[:2]]
    assert (plain["status"], doubted["status"], chosen["status"]) == ("ok", "caution", "rejected")
    assert f"The best valve: {rows[2]['Status']}." in chosen["note"]
    assert "The selected one: rejected." in rows[2]["Findings"]
    assert "The status is" not in plain["note"] + doubted["note"]
