import codecs
import json
import subprocess
import sys

import jsonschema
import pytest
import tomli
import tomli_w

import valvekit
from support import ACME, EXAMPLES, ROOT, example, run, run_json
from valvekit.authoring.schemas import FORMATS, schema, schema_text

MILL = EXAMPLES / "mill-water.toml"
TEXT = MILL.read_text(encoding="utf-8")


def test_select_prints_a_ranked_table_within_100_columns():
    for path in sorted(EXAMPLES.glob("*.toml")):
        result = run("select", path)
        assert result.exit_code == 0, path
        assert max(map(len, result.stdout.splitlines())) <= 100, path
    brief = run("select", MILL).stdout
    assert len(brief.splitlines()) <= 30
    assert 0 < brief.index("Order ") < brief.index("Why") < brief.index("To confirm")
    out = run("select", MILL, "--details").stdout
    assert max(map(len, out.splitlines())) <= 100
    for expected in (
        "neles/re/plain/3in",
        "fisher/",
        "Best of each vendor",
        "rejected",
        "capacity",
        "derived",
    ):
        assert expected in out


def test_no_more_than_two_from_one_series_unless_asked():
    def from_one_series(*options):
        table = run("select", MILL, "--only", "neles", *options).stdout.split("\n\n")[2]
        return table.count("neles/re/")

    assert (from_one_series(), from_one_series("--per-series", 0, "--top", 4)) == (2, 4)


def test_json_has_the_keys_of_the_contract():
    document = run_json("select", MILL)
    best = document["candidates"][0]
    assert document.keys() >= {"format", "tag", "assumptions", "candidates"}
    assert best.keys() >= {
        "id", "rank", "verdict", "score", "basis", "vendor", "style", "design", "stages", "size_in",
        "pressure_class", "gain", "actuator", "findings", "points",
    }  # fmt: skip
    assert best["points"][0].keys() >= {
        "name", "cv_required", "kv_required", "travel_percent", "choked", "regime", "noise_dba",
        "noise_by_model", "outlet_velocity_m_s", "outlet_mach", "outlet_temperature_k",
    }  # fmt: skip
    assert best["points"][0]["outlet_mach"] is None
    assert best["findings"][0].keys() >= {"code", "severity", "point", "message"}
    assert (best["gain"].keys(), best["actuator"].keys()) >= ({"min", "max"}, {"id", "load_factor"})
    assert all(len(c["hash"]) == 12 for c in document["provenance"]["catalogs"])
    everything = run_json("select", MILL, "--all")["candidates"]
    assert [c["rank"] for c in everything] == list(range(1, len(everything) + 1))
    assert everything[: len(document["candidates"])] == document["candidates"]
    assert run_json("size", MILL, "--valve", best["id"])["candidates"] == [best]


def test_the_real_process_prints_only_json_and_imports_nothing_heavy():
    def process(path):
        command = [sys.executable, "-X", "importtime", "-m", "valvekit", "select", path, "--json"]
        done = subprocess.run(command, capture_output=True, text=True, check=True)
        assert json.loads(done.stdout)["candidates"]
        return {
            line.rpartition("|")[2].strip().partition(".")[0] for line in done.stderr.splitlines()
        }

    heavy = {"matplotlib", "jinja2", "fastapi", "openpyxl", "scipy"}
    assert not process(MILL) & heavy
    assert "CoolProp" not in process(EXAMPLES / "natural-gas.toml")


def test_explain_gives_the_terms_or_the_reasons():
    scored = run("select", MILL, "--explain", "neles/re/plain/6in").stdout
    assert all(word in scored for word in ("100 less", "gain-high", "cost", "max_travel"))
    assert "reject capacity" in run("select", MILL, "--explain", "fisher/ed/linear/1in").stdout


def test_nothing_fits_exits_1_with_the_nearest_misses(tmp_path):
    path = tmp_path / "case.toml"
    path.write_text(TEXT + '[require]\nnoise = "20 dBA"\n')
    result = run("select", path)
    assert result.exit_code == 1
    assert "No valve fits" in result.stdout
    misses = run_json("select", path)["candidates"]
    assert {f["code"] for c in misses for f in c["findings"] if f["severity"] == "reject"} == {
        "noise-limit"
    }


def test_units_follow_the_case_unless_asked():
    assert "psig" in run("select", MILL).stdout
    assert "psig" not in run("select", MILL, "--units", "si").stdout


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ('p2 = "10 psig"', 'p2 = "50 psig"', ['point "min", p2', "above the inlet"]),
        ('p2 = "10 psig"', 'p2 = "10 psig"\ndp = "20 psi"', ['point "min", dp', "disagrees"]),
        ('"80 gpm"', '"-80 gpm"', ["flow", "negative"]),
        ('"80 gpm"', '"nan gpm"', ["flow", "finite"]),
        ('"80 gpm"', "nan", ["flow", "finite"]),
        ('"80 gpm"', '"80 psi"', ["flow", "unit of pressure"]),
        ('"42 psig"', '"42 psi"', ["p1", "gauge or absolute"]),
        ("temperature", "temprature", ["temprature", '"temperature"']),
        ('"water"', '"watter"', ["fluid, name", "water"]),
        ('"water"', '"steam"', ["temperature", "liquid"]),
        ('"80 gpm"', "80 gpm", ["line 13", "quotes"]),
        ('tag = "FV-101"', "format = 2", ["format", "1"]),
        ("[pipe]", "[policy.limits]\nmahc = 1\n[pipe]", ["policy, limits, mahc", '"mach"']),
        ("[pipe]", "x = " + "[" * 5000 + "]" * 5000 + "\n[pipe]", ["nested"]),
        ("[pipe]", "x." * 200_000 + "x = 1\n[pipe]", ["nested"]),
        ("[pipe]", "#" * 2**20 + "\n[pipe]", ["limit"]),
    ],
    ids=lambda value: str(value)[:25],
)
def test_bad_input_exits_2_and_names_the_file_the_key_and_the_cure(tmp_path, old, new, words):
    path = tmp_path / "duty.toml"
    path.write_text(TEXT.replace(old, new))
    result = run("select", path, "--json")
    assert result.exit_code == 2
    assert all(word in result.stderr for word in ("duty.toml", *words)), result.stderr
    assert "error" in json.loads(result.stdout)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["select", EXAMPLES / "mil-water.toml"], "mill-water.toml"),
        (["select", EXAMPLES], "cannot be read"),
        (["select", MILL, "--only", "fish"], "fisher"),
        (["select", MILL, "--model", "bauman"], "baumann"),
        (["select", MILL, "--disable", "nelles"], "neles"),
        (["size", MILL], "--valve"),
        (["size", MILL, "--valve", "neles/re/plain/3"], "neles/re/plain/3in"),
        (
            ["rate", MILL, "--valve", "neles/re/plain/3in", "--travel", 120, "--solve", "flow"],
            "0 to 100",
        ),
    ],
)
def test_bad_options_exit_2(arguments, words):
    result = run(*arguments)
    assert (result.exit_code, words in result.stderr) == (2, True), result.stderr


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_a_file_saved_by_notepad_reads_as_the_clean_one(tmp_path, encoding):
    text = TEXT.replace("degF", "°F")
    path = tmp_path / "case.toml"
    path.write_bytes(codecs.encode(text.replace("\n", "\r\n"), encoding))
    assert valvekit.load_case(path) == valvekit.parse_case(text)


def test_a_bare_pressure_can_be_settled_by_an_option(tmp_path):
    path = tmp_path / "case.toml"
    path.write_text(TEXT.replace("psig", "psi"))
    assert (
        run_json("select", path, "--pressures", "gauge")["candidates"]
        == run_json("select", MILL)["candidates"]
    )


def test_a_saved_case_reads_back_whole(tmp_path):
    for path in EXAMPLES.glob("*.toml"):
        duty = valvekit.load_case(path)
        valvekit.save_case(duty, tmp_path / "saved.toml")
        assert valvekit.load_case(tmp_path / "saved.toml") == duty


def test_rate_needs_no_value_for_its_unknown(tmp_path):
    path = tmp_path / "case.toml"
    path.write_text("\n".join(line for line in TEXT.splitlines() if not line.startswith("p2")))
    best = valvekit.size(example("mill-water"), "neles/re/plain/3in")
    travel = best.candidates[0].points[1].travel_percent
    rated = run_json(
        "rate", path, "--valve", "neles/re/plain/3in", "--travel", travel, "--solve", "p2"
    )
    assert rated["points"][1]["p2_pa"] == pytest.approx(best.conditions[1].p2)


def test_policy_and_price_files(tmp_path):
    (tmp_path / "policy.toml").write_text(
        run("policy").stdout.replace("derived = 1.5", "derived = 40")
    )
    assert (
        run_json("select", MILL, "--policy", tmp_path / "policy.toml")["candidates"][0]["vendor"]
        == "Fisher"
    )
    (tmp_path / "prices.csv").write_text("valve;note;price\nneles/re/plain/3in;x;1.250,50\n")
    chosen = run_json("select", MILL, "--prices", tmp_path / "prices.csv")["candidates"]
    assert next(c["cost"] for c in chosen if c["id"] == "neles/re/plain/3in") == 1250.5


def test_a_catalog_needs_no_python(tmp_path, monkeypatch):
    def has_acme(*options):
        return any(c["id"] == "acme/g1" for c in run_json("catalog", "list", *options)["catalogs"])

    folder = tmp_path / "valvekit" / "catalogs"
    folder.mkdir(parents=True)
    (folder / "g1.toml").write_text(tomli_w.dumps(ACME))
    assert not has_acme()
    assert has_acme("--catalog", folder / "g1.toml")
    assert (
        run_json("select", MILL, "--catalog", folder, "--only", "acme")["candidates"][0]["vendor"]
        == "Acme"
    )
    with monkeypatch.context() as patch:
        patch.setenv("VALVEKIT_CATALOGS", str(folder))
        assert has_acme("--catalog", folder)
    monkeypatch.setattr("platformdirs.user_data_path", lambda *_, **__: folder.parent)
    assert has_acme()


def test_listing_commands():
    assert "fisher/ed" in run("catalog", "list").stdout
    assert "neles/re/plain/6in" in run("catalog", "show", "neles/re").stdout
    assert "1260" in run("catalog", "show", "neles/re/plain/6in").stdout
    assert run_json("catalog", "show", "neles/re/plain/6in")["valves"][0]["rated_cv"] == 1260
    assert {p["name"] for p in run_json("plugin", "list")["plugins"]} >= {
        "standard",
        "coolprop",
        "literature",
        "fisher",
        "neles",
    }
    assert "iec-60534-8-3" in run("plugin", "list").stdout


def test_markup_in_a_tag_stays_text(tmp_path):
    path = tmp_path / "case.toml"
    path.write_text(TEXT.replace("FV-101", "[/bold] :smile: \\u001b[31m"))
    assert run("select", path).stdout.startswith("[/bold] :smile: [31m")


@pytest.mark.parametrize("name", FORMATS)
def test_schemas_are_current(name):
    """`nox -s schemas` writes them again."""
    assert (ROOT / "schemas" / f"{name}.schema.json").read_text(encoding="utf-8") == schema_text(
        name
    )


@pytest.mark.parametrize(
    ("name", "pattern"),
    [
        ("case", "examples/*.toml"),
        ("catalog", "catalogs/*/valves/*.toml"),
        ("actuator-catalog", "catalogs/*/actuators/*.toml"),
        ("policy", "core/valvekit/model/data/policy.toml"),
    ],
)
def test_an_editor_accepts_our_files_and_refuses_an_unknown_key(name, pattern):
    validator = jsonschema.Draft202012Validator(schema(name))
    files = [tomli.loads(path.read_text(encoding="utf-8")) for path in ROOT.glob(pattern)]
    for data in files:
        validator.validate(data)
    assert not validator.is_valid(files[0] | {"colour": 1})


def test_every_command_says_to_import_a_table():
    table, duty = EXAMPLES / "catalogs" / "acme-k2.csv", EXAMPLES / "mill-water.toml"
    for command in (
        ("select", duty, "--catalog"),
        ("catalog", "list", "--catalog"),
        ("catalog", "show"),
        ("catalog", "review"),
    ):
        result = run(*command, table)
        assert (result.exit_code, "valvekit catalog import" in result.output) == (2, True), command
