"""What the page asks and says for an address. These need no browser."""

import html
import re
from urllib.parse import urlencode

import pandas as pd
import pytest
from htmltools import TagList

from percotrace.base.errors import InputError
from percotrace.base.values import Choice, Flag
from percotrace.days.quantities import PROCESS
from percotrace.explorer import layout, views
from percotrace.explorer.messages import for_the_page
from percotrace.explorer.outcomes import in_words, outcomes
from percotrace.explorer.plans import plans_of
from percotrace.explorer.settings import Controls, words
from percotrace.explorer.starts import STARTS
from percotrace.explorer.wording import headline

CONTROLS = Controls({})
AXES = sorted({axis.name for quantity in PROCESS.quantities for axis in quantity.axes})
# Addresses as release 35403f1 wrote them, with the R_eff, share infected and peak that it showed.
SAVED = {
    "?tab=days&network=community&disease=covid19&R0=2.5&reporting=0.8&report_delay=0&coverage=0.5"
    "&trace_delay=2&direction=both&recursive=false&app_share=0&app_delay=0&quarantine=0&capacity="
    "&weighted=false&initial_cases=5&p_s=0.8&p_t=0.6&delta=0.9": (1.325388, 0.1869318, 0.00235202),
    "?tab=days&network=law%3Anegative_binomial&mean=9&dispersion=0.7&disease=covid19&R0=9"
    "&reporting=0.8&report_delay=0&coverage=0.625&trace_delay=2&direction=both&recursive=false"
    "&app_share=0&app_delay=0&quarantine=0&capacity=&weighted=false&initial_cases=5&p_s=0.8"
    "&p_t=0.6&delta=0.9": (4.437390, 0.3550063, 0.03195202),
    "?tab=days&network=regular_20&disease=influenza&R0=1.6&reporting=0.5&report_delay=1"
    "&coverage=0.5&trace_delay=2&direction=forward&recursive=false&app_share=0.6&app_delay=0.5"
    "&quarantine=0&capacity=&weighted=false&initial_cases=5&p_s=0.8&p_t=0.6"
    "&delta=0.9": (1.012994, 0.06025084, 0.000496052),
    "?coverage=0.7&recursive=true": (1.029739, 0.03737700, 0.000316769),
    "?tab=days&network=community&disease=covid19&R0=2.5&reporting=0.8&report_delay=0&coverage=0.5"
    "&trace_delay=2&direction=both&recursive=true&app_share=0&app_delay=0&quarantine=14"
    "&capacity=0.002&weighted=false&initial_cases=3&p_s=0.8&p_t=0.6"
    "&delta=0.9": (1.234550, 0.1411792, 0.001265444),
}


def text(view, query, controls=CONTROLS):
    return html.unescape(re.sub(r"<[^>]*>", "", str(TagList(view(controls, query)))))


def questions(plans):
    return [each for each in (plans.verdict, plans.curves, plans.tracing_map) if each]


@pytest.mark.parametrize(("address", "shown"), SAVED.items(), ids=range(len(SAVED)))
def test_a_saved_address_gives_the_view_that_it_gave(address, shown):
    plans = plans_of(CONTROLS, address[1:])
    curves = outcomes(plans.curves.ask().table.to_pandas())
    *others, (name, present) = curves.items()
    R_eff = plans.verdict.ask().table["R_eff"][0].as_py()
    assert (R_eff, present["cases"].median, present["peak"].median) == pytest.approx(shown, 1e-5)
    assert (len(others), name[:9], plans.population) == (2, "this plan", None)
    assert plans.tracing_map.arguments["coverage"]["num"] == 21


def test_a_saved_address_simulates_what_it_did():
    said = text(views.simulated, list(SAVED)[-1][1:])
    for words_then in ("78.16 ± 0.43% of outbreaks", "2.73 ± 0.36 days", "2.57 ± 0.34% of people"):
        assert words_then in said


def test_the_bare_page_is_realistic_and_speaks_of_people():
    assert {"window", "test", "adherence"} < set(plans_of(CONTROLS, "").plans["this plan"])
    assert "best case" not in text(views.answer, "")
    assert "a tracing delay of 1 day," in text(views.answer, "")
    assert "among 20,000 people" in text(views.outcome_table, "")


@pytest.mark.parametrize("name", AXES)
def test_every_parameter_has_a_control_and_reaches_each_view_or_is_said_not_to(name, tmp_path):
    (tmp_path / "ward.csv").write_text("from,to,weight\n" + "a,b,1\nb,c,2\nc,a,3\nc,d,1\n")
    controls = Controls({"ward.csv": {"file": str(tmp_path / "ward.csv")}})
    assert f'id="{name}"' in str(layout.page(controls, "R0=1"))
    parameter = controls.parameters[name]
    if isinstance(parameter.kind, Choice):
        value = parameter.kind.names[-1]
    else:
        value = True if isinstance(parameter.kind, Flag) else 2 if parameter.dtype is int else 0.25
    network = "file:ward.csv" if name == "weighted" else "community"
    plans = plans_of(controls, urlencode({"network": network, name: words(value)}))

    def has(question):
        plan = question.arguments.get("scenarios", {})
        plan = next((each for title, each in plan.items() if title.startswith("this plan")), {})
        return (question.arguments | plan).get(name) == value

    if name in ("seed_fraction", "initial_cases", "case_limit"):
        assert has(plans.curves if name == "seed_fraction" else plans.simulations()[0])
        return
    assert all(map(has, plans.simulations()))
    for question in questions(plans):
        on_the_map = question.name == "map" and name in ("coverage", "trace_delay")
        assert has(question) or on_the_map or name in plans.left_out(question)


@pytest.mark.parametrize("start", STARTS)
def test_every_starting_point_can_be_asked_of_every_network(start):
    for network in CONTROLS.parameters["network"].kind.names:
        plans = plans_of(CONTROLS, urlencode({"start": start, "network": network}))
        assert all(each.can_be_asked() for each in questions(plans) + plans.simulations()), network


def test_a_pinned_plan_may_give_its_spread_in_another_way():
    said = text(views.answer, urlencode({"coverage": 0, "pinned": "pi=0.1&coverage=0"}))
    R = float(re.search(r"pinned plan gives an R_eff of ([\d.]+)\.", said)[1])
    assert pytest.approx(0.1 * 19.5 * 1.5828 / 2.5, abs=0.006) == R  # 19.5 other contacts


def test_outcomes_are_taken_from_each_run_and_not_from_the_mean_curve():
    rows = [
        {"scenario": "a", "replicate": run, "day": day, "incidence": 0.1 * (day == run + 1)}
        for run in range(3)
        for day in range(5)
    ]
    table = pd.DataFrame(rows)
    table["infected"] = table["detected"] = table.groupby("replicate").incidence.cumsum()
    found = outcomes(table.assign(quarantined=0.01, coverage=0.5))["a"]
    assert in_words("peak", found["peak"], 1000) == ("100 (10.0%)", "")
    assert in_words("alarms", found["alarms"], None) == ("10.0%", "")
    assert in_words("peak_day", found["peak_day"], 1000) == ("2", "1 to 3")
    assert in_words("quarantine_days", found["quarantine_days"], 1000)[0] == "50 (0.0500 a head)"


def test_a_setting_that_only_moves_the_curves_is_not_called_idle():
    assert "has no effect on R_eff," in text(views.answer, "start_day=30")
    assert "(R_eff)" in text(views.answer, "home_coverage=1")  # community has no households


def test_a_doubt_about_a_file_is_shown_without_flags(tmp_path):
    rows = [f"0,{i}" for i in range(1, 30)] + [f"{i},{i + 30}" for i in range(1, 12)]
    (tmp_path / "cases.csv").write_text("\n".join(["infector,case", *rows]))
    file = {"file": str(tmp_path / "cases.csv")}
    said = text(views.answer, "R0=1", Controls({"cases.csv": file}))
    assert "cases.csv: '0': unlike the other ids" in said
    assert "--" not in said


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ("network=regular&R0=5", "R0: on regular, R0 = 5 is out of reach"),
        ("case_limit=3", "“case limit”: 3 on community is reached by the 5 first cases alone."),
        ("network=law:poisson&mean=-1", "Mean: -1"),
        ("pi=0.1&doubling_time=4", "Give only one."),
    ],
)
def test_an_error_names_a_control(query, expected):
    with pytest.raises(InputError) as caught:
        views.simulated(CONTROLS, query)
    said = for_the_page(str(caught.value))
    assert expected in said
    assert not re.search("--|scenario|_", said)


def test_the_papers_tab_warns_only_of_what_it_draws():
    said = text(views.paper_notes, "p_t=0.9&delta=0.2")
    assert re.search(r"The largest gap is 0\.\d+, in (S|eff) on", said)
    assert not re.search("eff_|method", said)


@pytest.mark.parametrize(
    ("R_eff", "needed", "words"),
    [
        (1.004, 0.701, "1.004 more (R_eff). With a tracing delay of 2 days, a coverage of 71% wo"),
        (1.5, None, "even tracing every contact by hand would not stop it."),
        (
            0.8,
            0.0,
            "shrinks: each case causes 0.80 more (R_eff). With a tracing delay of 2 days, it",
        ),
    ],
)
def test_the_sentence_never_rounds_towards_safety(R_eff, needed, words):
    assert words in headline({"R_eff": R_eff, "coverage_needed": needed, "trace_delay": 2.0})
