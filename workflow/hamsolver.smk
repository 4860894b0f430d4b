# All of hamsolver's rules. The checkout includes this file, and so does every project, which finds
# it in the installed package. Projects rely on `hamsolver_targets` alone.

from snakemake.utils import min_version

min_version("9.0")


report: "report/workflow.rst"


include: "rules/common.smk"
include: "rules/solve.smk"
include: "rules/studies.smk"
include: "rules/fit.smk"
include: "rules/accuracy.smk"
include: "rules/paper.smk"
include: "rules/validation.smk"


def hamsolver_targets():
    """Everything that the config asks for."""
    return [*study_targets(), *fit_targets(), *paper_targets(), *validation_targets()]


add_handler("onstart", WORK.store)
add_handler("onsuccess", conclude)
add_handler("onerror", conclude)
