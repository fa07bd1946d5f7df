import pytest
from support import MODELS

import piersim
from piersim.errors import InputError
from piersim.units import to_number


def edited(tmp_path, *changes):
    text = (MODELS / "circular.toml").read_text()
    for old, new in changes:
        assert old in text
        text = text.replace(old, new)
    (tmp_path / "pier.toml").write_text(text)
    return piersim.load_pier(tmp_path / "pier.toml")


@pytest.mark.parametrize(
    ("typed", "unit", "number"),
    [
        ("24 in", "mm", 609.6),
        ("24 Inches", "mm", 609.6),
        ("8′", "mm", 2438.4),
        ("2,4 M", "mm", 2400),
        ("31 N/mm²", "MPa", 31),
        ("31 mpa", "MPa", 31),
        ("60 KSI", "MPa", 413.68543759),
        ("100 kips", "kN", 444.822161526),
        ("7 %", "", 0.07),
    ],
)
def test_a_quantity_is_converted(typed, unit, number):
    assert to_number(typed, unit) == number


@pytest.mark.parametrize(
    ("typed", "unit", "message"),
    [
        ("1,200 mm", "mm", "ambiguous"),
        ("60 tons", "tonne", "ambiguous"),
        ("31 MPa", "mm", "wrong kind"),
        ("8 ft 2 in", "mm", "not a unit"),
        ("2 m**9**9", "mm", "not a unit"),
        ("3 cubits_", "mm", "not a known unit"),
        (True, "mm", "expected a number"),
    ],
)
def test_a_doubtful_quantity_is_refused(typed, unit, message):
    with pytest.raises(ValueError, match=message):
        to_number(typed, unit)


def test_a_pier_in_inches_and_ksi_is_the_same_pier(tmp_path):
    metric = edited(tmp_path, ("= 662", "= 689.475729317"))
    changes = {"2438.4": "8 ft", "609.6": "24 in", "6.35": "0.25 in", "31.75": "1.25 in", "662": "100 ksi"}
    assert edited(tmp_path, *((f"= {old}", f'= "{new}"') for old, new in changes.items())) == metric


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("strength = 31", "strength = 31e6", "concrete.strength = 31000000.0: .* bare number is in MPa"),
        ("height = 2438.4", "height = 2.4", "height = 2.4: .* bare number is in mm"),
        ("axial_ratio = 0.07", "axial_ratio = 7", "fraction: 7 % is 0.07"),
        ("spacing", "Spaceing", "'Spaceing'; did you mean 'spacing'"),
    ],
)
def test_a_slip_in_a_pier_file_is_named(tmp_path, old, new, message):
    with pytest.raises(InputError, match=message):
        edited(tmp_path, (old, new))
