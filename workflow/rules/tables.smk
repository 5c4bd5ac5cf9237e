# Jobs run in Snakemake's own environment, whose interpreter is $PERCOTRACE_PYTHON.
# A part is named by a digest of its request: its own tasks, their data and its code.
# `local` keeps a module's prefix off the user's files.
# The long jobs go first, so that the short ones can fill the gaps at the end.


wildcard_constraints:
    sweep=plan.pattern(plan.sweeps),
    part="[0-9a-f]+",


rule solve:
    """Part of a sweep's rows, from a theory."""
    input:
        data=lambda w: [local(path) for path in plan.part_inputs(w.sweep, w.part)],
    output:
        part="results/jobs/tables/{sweep}/solve-{part}.parquet",
    log:
        "logs/{sweep}/solve-{part}.log",
    priority: 1
    resources:
        **resources(lambda w: plan.part_cost(w.sweep, w.part)),
    params:
        request=lambda w: plan.part_request(w.sweep, w.part),
    shell:
        '"$PERCOTRACE_PYTHON" -P -m percotrace.pipeline.jobs solve {output.part:q}'
        " {input.data:q} 2> {log:q} <<< {params.request:q}"


rule simulate:
    """Part of a sweep's rows, from a simulator."""
    input:
        data=lambda w: [local(path) for path in plan.part_inputs(w.sweep, w.part)],
    output:
        part="results/jobs/tables/{sweep}/simulate-{part}.parquet",
    log:
        "logs/{sweep}/simulate-{part}.log",
    priority: 2
    resources:
        **resources(lambda w: plan.part_cost(w.sweep, w.part)),
    params:
        request=lambda w: plan.part_request(w.sweep, w.part),
    shell:
        '"$PERCOTRACE_PYTHON" -P -m percotrace.pipeline.jobs simulate {output.part:q}'
        " {input.data:q} 2> {log:q} <<< {params.request:q}"


rule gather:
    """A sweep's table, from its parts."""
    input:
        parts=lambda w: plan.parts(w.sweep),
    output:
        table="results/{sweep}.parquet",
    log:
        "logs/{sweep}/gather.log",
    priority: 1
    resources:
        **resources(lambda w: plan.table_cost([w.sweep])),
    params:
        request=lambda w: plan.gather_request(w.sweep),
    shell:
        '"$PERCOTRACE_PYTHON" -P -m percotrace.pipeline.jobs gather {output.table:q}'
        " {input.parts:q} 2> {log:q} <<< {params.request:q}"
