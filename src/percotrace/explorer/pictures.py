"""Each view's figure, which `plot` draws with the options that the downloaded sweep has too."""

from matplotlib.figure import Figure

from percotrace.api.plot import plot
from percotrace.explorer.plans import Plans
from percotrace.explorer.questions import Question

SIZE = (4.6, 3.4)  # inches


def _drawn(question: Question, **options: object) -> Figure:
    return plot(question.ask().frame, **{"size": SIZE, **(question.plot or {}), **options})


def curves(plans: Plans, **options: object) -> Figure:
    return _drawn(plans.curves, **options)


def tracing_map(plans: Plans, **options: object) -> Figure:
    mark = {name: plans.settings[name] for name in ("coverage", "trace_delay")}
    return _drawn(plans.tracing_map, mark=mark, **options)


def paper(question: Question, result: str) -> Figure:
    return _drawn(question, y=result, size=(SIZE[0], 4.4))
