# A rule of your own may make a file that a sweep reads. A sweep's jobs are named after its data,
# so they are planned only once that file is there.
# A cluster's node finds its data made. With a checkpoint, Snakemake would let it run other jobs too.
if workflow.is_main_process:

    checkpoint await_data:
        """The files of a sweep that other rules make."""
        input:
            data=lambda w: [local(path) for path in plan.awaited_files(w.sweep)],
        output:
            touch("results/jobs/data/{sweep}.made"),
        wildcard_constraints:
            sweep=plan.pattern(plan.sweeps),
        localrule: True
