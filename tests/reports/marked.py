"""Results for the reports to show: one written by hand, and others from simulated students."""

from dataclasses import replace

from grader.results import ExperimentResult, Item, Placement, Result, Slip, Student, TrialData, Uncertainty
from rubrics import load_course

COURSE = load_course()

# Q = 80 V × 0.5 A = 40 W and ΔT = 150 − 50 = 100 K, so k = 40 ln(62.5/28) / (2π × 0.5 × 100) = 0.1022.
# With log₁₀ in place of ln it is 0.0444.
_TEMPERATURES = (149, 150, 151, 113, 114, 115, 70, 71, 72, 49, 50, 51)
READINGS = {"V": 80.0, "I": 0.5} | {f"T{n}": float(t) for n, t in enumerate(_TEMPERATURES, 1)}
LOG_BASE = Slip(
    kind="log_base",
    message="This is what log₁₀(r₄/r₁) gives. The formula needs ln, which makes it 0.1022 W/(m·K).",
    hint="Check which logarithm the formula needs.",
    key="log",
)
HEAT = Item(
    step="Q", trial=1, cell="Pipe!B2", submitted=40, expected=40, unit="W", verdict="correct",
    points=1, out_of=1, label="heat input", symbol="Q",
)  # fmt: skip
CONDUCTIVITY = Item(
    step="k", trial=1, cell="Pipe!C2", submitted=0.0444, expected=0.102236, unit="W/(m·K)", verdict="wrong",
    out_of=4, slip=LOG_BASE, label="thermal conductivity", symbol="k", formula="=Q*LOG(r4/r1)/(2*PI()*L*dT)",
)  # fmt: skip
GRAPH = Item(step="graph", trial=None, verdict="pending", out_of=2, label="graph of temperature", manual=True)
PIPE = ExperimentResult(
    id="lagged_pipe",
    title="Heat transfer through a lagged pipe",
    score=1,
    out_of=5,
    items=(HEAT, CONDUCTIVITY, GRAPH),
    remarks=("The result is above the handbook's range.",),
    uncertainties=(
        Uncertainty(
            step="k",
            trial=1,
            value=0.102236,
            plus_minus=0.00241,
            unit="W/(m·K)",
            dominant="I (heater current)",
        ),
    ),
    trials=(TrialData(number=1, readings=READINGS),),
)
RESULT = Result(
    file="pipe.xlsx",
    student=Student("Étudiant 002", "ME-002"),
    status="graded",
    score=1,
    out_of=5,
    experiments=(PIPE,),
    layout=(
        Placement(cells="Pipe!B2", heading="Power (W)", experiment="lagged_pipe", read_as="Q", unit="W"),
        Placement(cells="Pipe!F2:F3", heading="Humidity"),
    ),
)
UNREADABLE = Result(file="a.pdf", student=Student("", "a"), status="unreadable", problems=("This is a PDF.",))


def with_pipe(**changes):
    return replace(RESULT, experiments=(replace(PIPE, **changes),))


def saying(text):
    """A result with `text` wherever a student or a marker can put words of their own."""
    item = replace(CONDUCTIVITY, formula=text, comment=text, note=text, unit=text, cell=f"{text}!C2")
    result = with_pipe(items=(item,), remarks=(text,), comment=text, rig_from_sheet=(text,))
    layout = (Placement(cells=text, heading=text),)
    return replace(result, file=text, student=Student(text, text), problems=(text,), layout=layout)
