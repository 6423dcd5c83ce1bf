"""The low end of a design temperature, from a list to the valve and the enquiry."""

import pytest

import valvekit
from support import bundled, case, point
from valvekit.report.lists.back import write_list
from valvekit.report.requirements import required


def listed(headings, cells):
    head = f"tag,fluid,flow,p1 [barg],p2 [barg],temperature [degC],{headings}"
    return valvekit.parse_list(f"{head}\nA,propane,25 m3/h,18,14,20,{cells}\n".encode())


@pytest.mark.parametrize(
    ("headings", "cells"),
    [
        ("Design temp [C]", "-46/120"),
        ("Design temp", "120 / -46 °C"),
        ("Design temp [F]", "-50.8 to 248"),
        ("Design temp [C],MDMT [C]", "-10/120,-46"),
        ("Max design temp [C],Min design temp [C]", "120,-46"),
    ],
)
def test_both_ends_of_a_design_temperature_count(headings, cells, tmp_path):
    valves = listed(headings, cells)
    assert valves.entries[0].warnings == ()
    result = valvekit.select(valves.cases[0], bundled(), units="si")
    design = result.design
    assert (design.lowest_temperature_k, design.temperature_k) == pytest.approx((227.15, 393.15))
    assert result.best.body_material not in ("WCB", "WCC")  # which end at -29 °C
    assert required(result)["Design temperature"].endswith("46 °C to 120 °C")
    write_list(tmp_path / "back.csv", valves)
    assert valvekit.load_list(tmp_path / "back.csv").cases == valves.cases


def test_a_colder_point_counts_and_swapped_ends_are_refused():
    duty = case(point(temperature="5 degC"), require={"lowest_design_temperature": "10 degC"})
    assert valvekit.select(duty, bundled()).design.lowest_temperature_k <= 278.15
    assert "Swap" in listed("Design temp [C],MDMT [C]", "-46,120").entries[0].error


def test_an_unread_tag_keeps_both_ends():
    (entry,) = listed("Design temp [C],Noise [dBA]", "-46/120,TBA").entries
    kept = entry.written["require"]
    assert (kept["lowest_design_temperature"], kept["design_temperature"]) == ("-46 C", "120 C")
