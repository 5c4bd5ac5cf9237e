"""A sweep's `plot:` options."""

from typing import Annotated, Any

import pydantic

from percotrace.config.fields import Model
from percotrace.plots.options import OPTIONS, Options, check_options
from percotrace.sweeps.declarations import METHOD, NETWORK, SAMPLE, SCENARIO, N
from percotrace.sweeps.sweep import Sweep

_FIELDS: dict[str, Any] = {
    name: (Annotated[Any, option.kind] | None, pydantic.Field(None, description=option.help))
    for name, option in OPTIONS.items()
}
PlotModel: Any = pydantic.create_model(
    "PlotModel",
    __base__=Model,
    __doc__="What the sweep's plot shows. Whatever is left out is chosen from what varies.",
    **_FIELDS,
)


def check_plot(options: Options, sweep: Sweep) -> None:
    """The options must name columns that the sweep's table will have."""
    results = [result for result in sweep.quantity.results if result.name in sweep.columns]
    results += [result.gain for result in results if result.gain]
    columns = (NETWORK, METHOD, SCENARIO, SAMPLE, N, *sweep.parameters, *sweep.keys)
    names = [*(each.name for each in columns if each.name in sweep.columns), *sweep.law_columns]
    settings = {name: sweep.columns[name] in (int, float) for name in names}
    unsimulated = {result.name for result in sweep.quantity.results} - set(sweep.columns)
    check_options(options, settings, [result.name for result in results], unsimulated)
