"""Frames that pandas made of a file without knowing its habits."""

import io

import pandas as pd
import pytest

import valvekit

HEAD = "Tag;Fluid;Flow [kg/h];p1 [barg];p2 [barg];Temperature [degC];Notes\n"


def frame(rows, **options):
    return pd.read_csv(io.StringIO(HEAD + rows), **{"sep": ";"} | options)


@pytest.mark.parametrize("flows", [("12.500", "800"), ("2.000", "3.000"), ("1.250", "")])
def test_thousands_that_pandas_took_for_fractions_are_refused(flows):
    rows = "A;water;{};5,5;4;20;\nB;water;{};6;4;20;\n".format(*flows)
    with pytest.raises(valvekit.InputError, match=r'"5,5" has.*Flow.*dtype=str'):
        valvekit.load_list(frame(rows))
    cured = valvekit.load_list(frame(rows, dtype=str))
    assert cured.cases[0].points[0].flow.number == int(flows[0].replace(".", ""))


@pytest.mark.parametrize(
    "rows",
    [
        "A;water;900;5,5;4;20;\nB;water;;6;4;20;\n",
        "A;water;900;5.5;4;20;1,2\n",
    ],
)
def test_a_comma_beside_no_doubtful_number_is_read(rows):
    (point,) = valvekit.load_list(frame(rows)).cases[0].points
    assert (point.flow.number, point.p1.number) == (900, 5.5)


@pytest.mark.parametrize("row", ["A;water;900;6;4;20;\n", "A;water;900;5,5;4;20;\n"])
def test_a_frame_split_by_the_wrong_separator_says_which_is_right(row):
    with pytest.raises(valvekit.InputError, match="sep=';'"):
        valvekit.load_list(frame(row, sep=","))


def test_values_that_a_trailing_separator_shifted_are_refused():
    rows = "A;water;900;6;4;20;new;\n"
    with pytest.raises(valvekit.InputError, match="index_col=False"):
        valvekit.load_list(frame(rows))
    assert valvekit.load_list(frame(rows, index_col=False)).cases[0].points[0].flow.number == 900
