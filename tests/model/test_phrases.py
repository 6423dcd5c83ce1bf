import re

import tomli_w

from support import EXAMPLES, example, run
from valvekit.model.duties.policy import policy_with
from valvekit.model.results.findings import Rule
from valvekit.model.results.phrases import FAULTS, in_short


def test_every_phrase_is_for_a_real_finding_and_every_serious_one_has_a_phrase():
    table = (EXAMPLES.parent / "docs" / "_generated" / "findings.md").read_text("utf-8")
    assert set(FAULTS) <= set(re.findall(r"(?m)^\| `(.+?)`", table))
    assert set(policy_with({}).limits.serious_cautions) <= set(FAULTS)


def test_a_finding_with_no_phrase_speaks_for_itself():
    loud = [Rule("noise-high", "Loud.").finding("caution", "si", point=p) for p in "ab"]
    own = Rule("acme-wear", "The plug wears.").finding("caution", "si")
    assert in_short([own, *loud]) == "high noise. The plug wears."
    assert in_short([]) == ""


def test_select_says_what_it_could_not_judge(tmp_path):
    data = example("mill-water").to_dict()
    (path := tmp_path / "case.toml").write_text(tomli_w.dumps(data | {"point": data["point"][:1]}))
    assert "Installed gain is not judged" in run("select", path).stdout
