rule check_claims:
    """A verdict on each claim of the paper, from the tables."""
    input:
        tables=plan.tables(plan.tested),
    output:
        table="results/claims.parquet",
    log:
        "logs/claims/check.log",
    resources:
        **resources(lambda w: plan.table_cost(plan.tested)),
    params:
        request=lambda w: plan.claims_request(),
    shell:
        '"$PERCOTRACE_PYTHON" -P -m percotrace.pipeline.jobs check-claims {output.table:q}'
        " {input.tables:q} 2> {log:q} <<< {params.request:q}"


rule write_report:
    """One self-contained page with the verdicts, the figures and your own sweeps."""
    input:
        plan.report_inputs(),
    output:
        page="results/report.html",
    log:
        "logs/report/write.log",
    resources:
        **resources(lambda w: plan.table_cost(plan.reported)),
    params:
        request=lambda w: plan.report_request(),
    shell:
        '"$PERCOTRACE_PYTHON" -P -m percotrace.pipeline.jobs write-report {output.page:q}'
        " {input:q} 2> {log:q} <<< {params.request:q}"
