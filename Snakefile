# config → solver and simulator jobs → Parquet tables → figures and report

from snakemake.utils import min_version

from percotrace.pipeline.load import load_plan
from percotrace.pipeline.resources import resources
from percotrace.pipeline.terminal import Terminal

min_version("9.27")

# The config.yaml beside this file, under --configfile and --config or a module's config.
plan = load_plan(workflow, config, checkpoints)
terminal = Terminal()


report: "workflow/report/workflow.rst"


resource_scopes:
    mem_permille="local",


rule all:
    """Every table and figure, and the report."""
    input:
        lambda wildcards: plan.everything(),


rule paper:
    """Figures 1 to 8 alone."""
    input:
        lambda wildcards: plan.paper_figures(),


include: "workflow/rules/data.smk"
include: "workflow/rules/tables.smk"
include: "workflow/rules/figures.smk"
include: "workflow/rules/report.smk"


onstart:
    terminal.start(workflow.output_settings)


onsuccess:
    terminal.show_warnings()
    terminal.show_paths()


onerror:
    terminal.show_warnings()
