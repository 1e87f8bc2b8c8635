"""A compiled formula is the same formula, and can reach nothing else."""

import pytest

from reference.compiling import compiled
from reference.formulas import NO_VALUE, parse_formula
from reference.series import GAP, Series

VALUES = {"a": 0.3, "b": 7.1, "T": Series((61.2, GAP, 58.7))}


@pytest.mark.parametrize(
    "text",
    [
        "a",
        "2.5",
        "a - b - 0.1 / a / b",
        "-a^2 * pi + b^(1/3)",
        "mean(kelvin(T)^4 - 2 * T)",
        "sum([a, T, b]) + air_density(b)",
        "ln(a - b) if a > b or not b >= 1 else sqrt(b)",
    ],
)
def test_it_gives_what_the_tree_gives(text):
    formula = parse_formula(text)
    assert compiled(formula)(VALUES) == formula.evaluate(VALUES)


@pytest.mark.parametrize("text", ["1 / 0", "(a - b)^0.5", "ln(a - b)", "10^400"])
def test_it_has_no_value_where_the_tree_has_none(text):
    with pytest.raises(NO_VALUE):
        compiled(parse_formula(text))(VALUES)


@pytest.mark.parametrize("name", ["values", "mean", "open", "__builtins__"])
def test_a_name_is_only_ever_a_quantity(name):
    work = compiled(parse_formula(f"2 * {name}"))
    assert work({name: 1.5}) == 3.0
    with pytest.raises(KeyError):
        work({})
