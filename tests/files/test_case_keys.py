"""A case that is written otherwise than the format has it is told what to write."""

import re

import pytest

import valvekit

POINT = '[[point]]\nflow = "5 m3/h"\np1 = "5 barg"\np2 = "3 barg"\n'


def message(text):
    with pytest.raises(valvekit.InputError) as caught:
        valvekit.parse_case(text)
    return caught.value.problems[0].message


@pytest.mark.parametrize(
    ("above", "written", "meant"),
    [
        ("", 'fluid = "steam"', 'fluid = { name = "steam" }'),
        ("", "pipe = '4\"'", 'pipe = { size = "4\\"" }'),
        ("", 'require = "85 dBA"', 'require = { noise = "85 dBA" }'),
        ("", 'reference = "gauge"', 'reference = { pressure = "gauge" }'),
        ("[fluid]", 'gas = "air"', 'gas = { name = "air" }'),
        ("[fluid]", "sg = 0.85", "specific_gravity = 0.85"),
        ("[fluid.gas]", "MW = 16", "molar_mass = 16"),
        ("[require]", "rating = 300", "pressure_class = 300"),
        ("[pipe]", 'line_size = "4 in"', 'size = "4 in"'),
    ],
)
def test_the_line_that_is_shown_can_be_pasted_in(above, written, meant):
    assert re.search(r"Write (.*)\.$", message(f"{above}\n{written}\n{POINT}"))[1] == meant
    assert valvekit.parse_case(f"{above}\n{meant}\n{POINT}").points


@pytest.mark.parametrize(
    ("text", "cure"),
    [
        (f"sg = 0.8\n{POINT}", "specific_gravity = 0.8 under [fluid]"),
        (f"{POINT}sg = 0.8", "Write specific_gravity = 0.8."),
        (f'{POINT}noise = "85 dBA"', 'noise = "85 dBA" under [require]'),
        (f'{POINT}tag = "FV-1"', "above the first table"),
        (f'[fluid]\ntemp = "9 degC"\n{POINT}', 'temperature = "9 degC" under [[point]]'),
        (f'[require]\ntemperature = "9 degC"\n{POINT}', 'Did you mean "design_temperature"'),
        (f'[fluid]\nliquid_density = "1 kg/l"\n{POINT}', 'Did you mean "density"'),
        (POINT.replace("[[point]]", "[point]"), "[[point]] above each, and then its keys: flow"),
        (f'[[fluid]]\nname = "air"\n{POINT}', "[fluid] in single brackets"),
        (f"system = true\n{POINT}", "[system] on a line of its own"),
    ],
)
def test_a_key_or_table_out_of_place_is_told_its_place(text, cure):
    assert cure in message(text)
