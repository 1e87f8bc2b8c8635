"""A doubt, its weight, and the question that it puts to a person."""

from dataclasses import replace
from enum import Enum
from typing import NamedTuple

from grader.marking.rig import amount
from grader.reading.fitting.fits import Fit
from grader.reading.grid import address
from grader.reading.layout.fields import Field
from grader.reading.naming.terms import Term
from grader.results import Answer, Pointer, Question
from reference.experiment import Constant


class Weight(Enum):
    SLIGHT = "It counts against an adverse mark that nothing confirms."
    FIRM = "It counts against any adverse mark."
    PICKED = "The sheet was read this way because that makes it right, so it counts against any mark."
    ALWAYS = "It counts even where no mark rests on it."


class Doubt(NamedTuple):
    question: Question
    about: set[str]
    """The quantities that would be different."""
    weight: Weight


def ask(fit: Fit, field: Field, text: str, *terms: Term) -> Question:
    """A question of what a field is. Its answers are these quantities, and none."""
    experiment, (sheet, at) = fit.attempt.experiment, field.heading_cell
    pointer = Pointer(sheet, experiment, address("", at)[1:])
    answers = [Answer(f"It is the {t.quantity.label}", (replace(pointer, quantity=t.id),)) for t in terms]
    # Files share the question only if they share the heading, and for a constant its value too.
    numbers = field.numbers[:1] if any(term.role == "constant" for term in terms) else []
    key = f"{experiment}: {field.heading.text} {numbers} as {' or '.join(term.id for term in terms)}"
    setup = fit.context.matcher.rubric.setup
    usual = tuple(
        Pointer(sheet, experiment, quantity=term.id, value=amount(term.quantity, setup.constants[term.id]))
        for term in terms
        if isinstance(term.quantity, Constant)
    )
    return Question(
        text=f"{field} {text}",
        key=key if field.heading.text else "",
        answers=(*answers, Answer("It is not part of the working", (pointer, *usual))),
    )
