import multiprocessing
import pickle
import random
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from functools import cache, partial

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import valvekit
from support import AIR, EXAMPLES, WATER, bundled, case, catalog, codes, example, point
from valvekit.model.results.selection import vendors_places
from valvekit.plugin import Check
from valvekit.selection.results.glance import glance


def duties(count, seed):
    """Liquid and gas duties from mild to impossible."""
    dice = random.Random(seed)
    for _ in range(count):
        gas, line = dice.random() < 0.5, dice.choice([1, 2, 3, 4, 6, 8, 12])
        p1, x = 10 ** dice.uniform(0.4, 2.3), 10 ** dice.uniform(-1.5, -0.05)
        flow = line**2 * dice.uniform(0.3, 1.5) * (0.03 * p1 if gas else 4)
        points = [
            point(
                f"{flow * q} t/h",
                f"{p1 * (1.1 - 0.1 * q * q)} bara",
                f"{p1 * (1 - x)} bara",
                name=f"at {q}",
            )
            for q in dice.sample([0.25, 0.7, 1], dice.randint(1, 3))
        ]
        conditions = dice.choice([[], [], ["dirty"], ["vibration-sensitive"]])
        yield case(
            *points,
            fluid=AIR if gas else WATER,
            pipe={"size": f"{line} in"},
            require={"conditions": conditions},
        )


DUTIES = list(duties(60, seed=1))
ANY_DUTY = st.sampled_from(DUTIES)
SPAWNING = partial(ProcessPoolExecutor, mp_context=multiprocessing.get_context("spawn"))
few = settings(max_examples=12)


def select(duty, registry=None, **options):
    return valvekit.select(duty, registry or bundled(), **options)


def scores(result):
    return [(c.id, c.score) for c in result.candidates[: result.accepted]]


@cache
def in_either_order():
    own = [catalog(vendor="Acme"), catalog(vendor="Zenith")]
    return [bundled().with_catalogs(order) for order in (own, own[::-1])]


@few
@given(ANY_DUTY)
def test_the_order_of_points_and_catalogs_changes_nothing(duty):
    data = duty.to_dict()
    backwards = valvekit.parse_case(data | {"point": data["point"][::-1]})
    assert select(backwards).ranking == select(duty).ranking
    one, other = (select(duty, registry) for registry in in_either_order())
    assert one.ranking == other.ranking


def test_renaming_a_vendor_changes_no_score():
    originals = [c for c in bundled().catalogs if not c.generic]
    copies = [
        type(c).model_validate(
            c.model_dump(by_alias=True, exclude_unset=True) | {"vendor": f"Zz{c.vendor}"}
        )
        for c in originals
    ]
    registry = bundled().with_catalogs(copies)
    for duty in (example("mill-water"), example("steam-letdown"), *DUTIES[:4]):
        found = dict(scores(select(duty, registry)))
        assert all(
            found[f"zz{name}"] == score
            for name, score in found.items()
            if name.startswith(("fisher", "neles"))
        )


@few
@given(
    ANY_DUTY,
    st.sampled_from([
        {"gas_noise_damage": "90 dBA"}, {"flashing_velocity": "5 m/s"}, {"max_travel": "50 %"},
        {"kinetic_energy_vibration": "20 kPa"}, {"noise": "60 dBA"}, {"gain_ratio": 1.1},
    ]),
)  # fmt: skip
def test_tightening_a_limit_never_lets_a_rejected_valve_in(duty, limits):
    def fitting(**options):
        return {
            name for name, fits in select(duty, only=["fisher", "neles"], **options).ranking if fits
        }

    assert fitting(policy={"limits": limits}) <= fitting()


def test_a_special_trim_never_wins_a_duty_that_a_standard_one_handles():
    def is_plain(name):
        valve = bundled().valve(name)
        return valve.stages == 1 and valve.passage != "drilled"

    handled = 0
    for duty in DUTIES:
        result = select(duty)
        plain = (name for name, fits in result.ranking[:30] if fits and is_plain(name))
        if any(result.candidate(name).verdict == "ok" for name in plain):
            handled += 1
            assert is_plain(result.best.id)
    assert handled > 15


@few
@given(ANY_DUTY)
def test_the_score_is_its_terms_and_orders_the_valves(duty):
    result = select(duty)
    ranked = scores(result)
    assert ranked == sorted(ranked, key=lambda pair: (-pair[1], pair[0]))
    assert all(0 < score <= 100 for _, score in ranked)
    for candidate in result.shortlist():
        if candidate.score is not None:
            assert candidate.score == pytest.approx(
                100 - sum(t.points for t in candidate.score_terms), abs=1e-3
            )
    assert all(c.verdict == "rejected" for c in result.candidates[result.accepted :: 17])
    assert result.accepted + sum(result.rejected.values()) == len(result.candidates)


def test_a_policy_changes_limits_and_weights_and_the_caller_wins():
    strict = {"limits": {"max_travel": "50 %"}}
    duty = valvekit.parse_case(example("mill-water").to_dict() | {"policy": strict})
    valve = "neles/re/plain/3in"
    assert "travel-high" in codes(select(duty).candidate(valve))
    assert "travel-high" not in codes(
        select(duty, policy={"limits": {"max_travel": "80 %"}}).candidate(valve)
    )
    assert (
        select(example("mill-water"), policy={"weights": {"derived": 50}}).best.basis == "published"
    )


def test_prices_replace_the_index():
    prices = {
        "neles/re/plain/3in": 90000,
        "fisher/vee-ball/metal-seal/4in": 1000,
        "fisher/v250/standard/4in": 9000,
    }
    result = select(example("mill-water"), policy={"prices": prices})
    assert (result.best.id, result.best.cost) == ("fisher/vee-ball/metal-seal/4in", 1000)
    assert "unpriced" in {t.name for t in result.candidate("neles/re/plain/4in").score_terms}
    with pytest.raises(valvekit.InputError, match="price"):
        select(example("mill-water"), policy={"prices": {"no/such/valve/1in": 1}})


def test_generic_valves_wait_until_asked_for_or_needed():
    def vendors(result):
        return {name.partition("/")[0] for name, _ in result.ranking}

    makers = {valve.maker for valve in bundled().valves if not valve.generic}
    assert vendors(select(example("mill-water"))) == makers
    assert vendors(select(example("mill-water"), only="generic")) == {"generic"}
    bypass = example("literature/hp-turbine-bypass")
    assert "generic-only" in codes(select(bypass).best)
    assert select(bypass, only="fisher").best is None
    assert select(bypass, published_only=True).best is None


def test_published_only():
    result = select(example("mill-water"), published_only=True)
    assert {c.basis for c in result.candidates} == {"published"}


def same(batch, single):
    assert (batch.accepted, batch.rejected, batch.summary) == (
        single.accepted,
        single.rejected,
        single.summary,
    )
    assert (batch.findings, batch.assumptions, batch.provenance) == (
        single.findings,
        single.assumptions,
        single.provenance,
    )
    for key in ("typical_best", "near_miss", "level_with", "rests_on"):
        assert getattr(batch, key) == getattr(single, key)
    assert batch.shortlist(3) == single.shortlist(3)
    assert batch.best_by_vendor() == single.best_by_vendor()


def test_batch_results_equal_single_ones():
    cases = DUTIES + [valvekit.load_case(path) for path in sorted(EXAMPLES.glob("*.toml"))]
    results = valvekit.select_many(cases, registry=bundled())
    assert {bool(result.accepted) for result in results} == {True, False}
    for duty, result in zip(cases, results, strict=True):
        same(result, select(duty))


@pytest.mark.parametrize("pool", [ThreadPoolExecutor, SPAWNING], ids=["threads", "processes"])
def test_any_executor_gives_the_same_and_a_bad_case_fails_alone(pool):
    bad = case(fluid={"name": "watter"}, tag="FV-9")
    with pool(2) as executor:
        *results, failure = valvekit.select_many([*DUTIES[:5], bad], executor, registry=bundled())
    for duty, result in zip(DUTIES, results, strict=False):
        same(result, select(duty))
    assert failure.to_dict()["tag"] == "FV-9"
    assert "water" in failure.error


def test_a_batch_can_keep_every_valve():
    (result,) = valvekit.select_many(DUTIES[:1], registry=bundled(), top=None)
    assert result.ranking == select(DUTIES[0]).ranking


def test_dropping_valves_unsized_changes_nothing():
    """`top=None` drops none."""
    cases = DUTIES[:30] + [valvekit.load_case(path) for path in sorted(EXAMPLES.glob("*.toml"))]
    for whole in valvekit.select_many(cases, registry=bundled(), top=None):
        same(whole, single := select(whole.case))
        assert len(single.candidates) == len(whole.candidates)


def watching(see, **options):
    """Select for the mill's water, with a deciding check that shows ``see`` its flow."""

    class Watch(Check):
        name = "watch"

        def assess(self, flow):
            see(flow)
            return ()

    class Plugin:
        @valvekit.hookimpl
        def valvekit_checks(self):
            return Watch()

    registry = valvekit.Registry.default({"watch": Plugin()}, **options)
    return select(example("mill-water"), registry, models="watch")


def test_a_model_that_fails_only_on_dropped_valves_costs_the_others_nothing():
    def fail_if_too_large(flow):
        assert (flow.size_in <= flow.pipe_size_in).all()

    result, usual = watching(fail_if_too_large), select(example("mill-water"))
    with pytest.warns(valvekit.PluginWarning, match="watch"):
        document = result.to_dict(rejected=True)
    assert "watch" in document["warnings"][0]
    assert result.ranking[: result.accepted] == usual.ranking[: usual.accepted]
    assert result.candidates[:][0] == result.best == usual.best
    with pytest.raises(valvekit.PluginError, match="watch"):
        watching(fail_if_too_large, strict=True)


def test_the_document_names_the_methods_of_the_valves_that_it_lists():
    result = select(example("mill-water"))
    for rejected in (False, True):
        document = result.to_dict(rejected=rejected)
        factors = (p["reynolds_factor"] or 1 for c in document["candidates"] for p in c["points"])
        named = any(method["name"].startswith("Reynolds") for method in document["methods"])
        assert named == (min(factors) < 1) == rejected


def test_rejected_valves_are_sized_only_when_they_are_read():
    shown = set()
    result = watching(lambda flow: shown.update(flow.size_in.tolist()))
    duty = result.case
    result.to_dict(), result.best_by_vendor(), result.candidate(result.best.id), repr(result)
    assert max(shown) == duty.pipe.size.inches
    last, fits = result.candidates[-1], result.accepted
    assert max(shown) > duty.pipe.size.inches
    assert (last.verdict, last.rank) == ("rejected", len(result.ranking))
    assert [c.rank for c in result.candidates[fits - 1 : fits + 1]] == [fits, fits + 1]
    assert type(result.ranking) is tuple
    assert result.ranking[-1] == (last.id, False)


def test_a_glance_at_a_valve_agrees_with_its_candidate():
    verdicts = set()
    for result in valvekit.select_many(DUTIES, registry=bundled()):
        for place in vendors_places(result):
            quick, c = glance(result.candidates, place), result.candidates[place]
            noise = max((p.noise_dba for p in c.points if p.noise_dba is not None), default=None)
            assert quick == (c.id, c.vendor, c.basis, c.verdict, c.score, noise)
            verdicts.add(c.verdict)
    assert verdicts == {"ok", "caution"}


def test_a_selection_pickles_and_prints():
    result = select(
        valvekit.parse_case(example("mill-water").to_dict() | {"tag": "<b>"}), only="neles"
    )
    assert pickle.loads(pickle.dumps(result)).to_dict() == result.to_dict()
    assert result.best.id in repr(result)
    assert result.best.id in result._repr_html_()
    assert "<b>" not in result._repr_html_()
