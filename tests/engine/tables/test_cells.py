import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine.site.ground_table import GROUND
from engine.tables.chainage import Chainage, parse_chainage, split_range
from engine.tables.columns import Heading, NumberColumn
from engine.tables.numbers import parse_number
from engine.tables.units import conversion_factor

PERMEABILITY = NumberColumn("k", "k", unit="cm/s")


@pytest.mark.parametrize("text", ["3e-3", "3×10⁻³", "3*10^-3", "3 x 10-3", "０．００３", "0,003", "3E−03", "3·10^(-3)"])
def test_spellings_of_one_number(text):
    assert parse_number(text) == 0.003


@pytest.mark.parametrize("text", ["nan", "inf", "1e999", "<0.1", "1-2", "1.2.3", "2,450", "1_000", "3/4", "—"])
def test_what_is_not_one_number_stays_text_and_has_a_fault(text):
    cell = PERMEABILITY.accept(text)
    assert cell == text and PERMEABILITY.fault(cell)


@given(st.floats(allow_nan=False, allow_infinity=False))
def test_any_float_reads_back(value):
    assert parse_number(repr(value)) == value


@pytest.mark.parametrize(
    ("source", "target", "factor"),
    [("m/d", "cm/s", 1 / 864), ("ha", "km2", 0.01), ("L·s⁻¹·m⁻¹", "L/s/m", 1), ("m³/(d·m)", "L/s/m", 1 / 86.4)],
)
def test_unit_factors(source, target, factor):
    assert conversion_factor(source, target) == pytest.approx(factor)


def test_a_converted_value_lands_on_its_threshold():
    assert PERMEABILITY.accept(0.864, Heading(unit="m/d")) == PERMEABILITY.accept("0.864 m/d") == 0.001


def test_a_unit_of_another_kind_is_refused():
    assert "not a unit that converts" in str(PERMEABILITY.fault(PERMEABILITY.accept("3 mm"))[0])


def test_chainages():
    assert parse_chainage("ｚｋ242+695.5") == Chainage("ZK", 242695.5)
    assert split_range("ZK12+850～+900") == ("ZK12+850", "ZK12+900")
    assert parse_chainage("near the portal") is None


@pytest.mark.parametrize("text", ["2026-04-05", "4月5日", "5-Apr", "Apr-45"])
@pytest.mark.parametrize("column", [PERMEABILITY, GROUND.by_key["depth"], GROUND.by_key["rock_class"]], ids=range(3))
def test_a_range_that_excel_made_a_date_of_is_named_so(column, text):
    assert f"it holds the date {text}" in str(column.fault(column.accept(text))[0])
