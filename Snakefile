# config → solver and simulator jobs → Parquet tables → figures and report

from snakemake.utils import min_version

from percotrace.workflow import load_workflow

min_version("9.27")

# percotrace reads the config files itself. Snakemake's own merge would keep the old keys of a
# redefined network, and let a repeated key pass.
steps = load_workflow(
    workflow.basedir, workflow.overwrite_configfiles, workflow.config_settings.config
)


report: "workflow/report/workflow.rst"


localrules:
    all,
    paper,


rule all:
    """Every table and figure, and the report."""
    input:
        steps.everything(),


rule paper:
    """Figures 1 to 8 alone."""
    input:
        steps.paper_figures(),


include: "workflow/rules/tables.smk"
include: "workflow/rules/figures.smk"
include: "workflow/rules/report.smk"
