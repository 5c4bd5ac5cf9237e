rule plot:
    """A built-in figure, or the plot of any sweep."""
    input:
        tables=lambda w: plan.tables(plan.drawn(w.figure)),
    output:
        png=report(
            "figures/{figure}.png",
            caption="../report/figure.rst",
            category=lambda w: plan.category(w.figure),
            labels={"figure": "{figure}"},
        ),
        pdf="figures/{figure}.pdf",
    log:
        "logs/{figure}/plot.log",
    wildcard_constraints:
        figure=plan.pattern(plan.figures),
    resources:
        **resources(lambda w: plan.table_cost(plan.drawn(w.figure))),
    params:
        request=lambda w: plan.plot_request(w.figure),
        caption=lambda w: plan.caption(w.figure),
    shell:
        '"$PERCOTRACE_PYTHON" -P -m percotrace.pipeline.jobs plot {output.png:q}'
        " {input.tables:q} 2> {log:q} <<< {params.request:q}"
