import gc
import threading

from snakemake.exceptions import WorkflowError

from hamsolver.config import Work, load_config, plan_work
from hamsolver.errors import InputError
from hamsolver.paper.schema import MEASUREMENT, solves_of
from hamsolver.study.batch import Batch
from hamsolver.study.identity import SOLVER_SOURCES, code_digest
from hamsolver.study.plan import Plan
from hamsolver.validation.schema import benchmark_solves, contest_solves

# Snakemake would merge --configfile into the default config. Here it takes its place.
CONFIG_FILES = workflow.overwrite_configfiles or ["config/config.yaml"]
ENVIRONMENT = "../../environment.yml"


def count_workers():
    limits = workflow.resource_settings
    on_cluster = limits.nodes if limits.nodes and limits.nodes < 10**6 else None
    return on_cluster or min(limits.cores or 1, 256)


try:
    CONFIG = load_config(CONFIG_FILES, workflow.config_settings.config)
    # A job on a cluster reads this file again, and must not plan again: it finds its order on disk.
    WORK = Work()
    if workflow.is_main_process:
        WORK = plan_work(CONFIG, str(CONFIG_FILES[-1]), count_workers())
except InputError as error:
    raise WorkflowError(str(error)) from None
gc.freeze()  # or Snakemake's exit first searches all that is loaded for garbage


def batch_of(wildcards):
    record = "results/_work/batches/{study}/{kernels}-{batch}.json".format_map(wildcards)
    return WORK.batches.get(record) or Batch.load(record)


def code(*patterns):
    """As a parameter, this reruns a rule when those of the package's files change."""
    return code_digest(*patterns, "tables.py", "plots/style.py")


def plan_of(wildcards):
    if wildcards.folder not in WORK.waiting:
        return WORK.plans.get(wildcards.folder) or Plan.load(wildcards.folder)
    checkpoints.await_draws.get(folder=wildcards.folder)
    try:
        return WORK.plan_waiting(wildcards.folder, count_workers())
    except InputError as error:
        raise WorkflowError(str(error)) from None


def records_of(wildcards):
    return plan_of(wildcards).records


def fingerprint_of(wildcards):
    return plan_of(wildcards).fingerprint()


def report_section(wildcards):
    """Snakemake reads a category as markup, so a study's name goes into the subcategory."""
    return "Studies" if wildcards.folder in CONFIG.own_studies() else "Built-in solves"


def summary_of(folder):
    return f"results/{folder}/summary.nc"


def study_targets():
    for folder, study in CONFIG.own_studies().items():
        yield from (f"results/{folder}/{name}" for name in study.outputs())


def fit_targets():
    return [f"results/fits/{name}/fitted.yaml" for name in CONFIG.fits]


def paper_targets():
    if not CONFIG.paper:
        return
    figures = ["measurement", *(f"sweep_{wall}" for wall in CONFIG.paper.walls)]
    if "verification" in CONFIG.paper.walls:
        figures.append("error_along_x")
        yield "results/paper/tables/verification.csv"
    if CONFIG.paper.year_walls:
        figures.append("drying")
        yield "results/paper/tables/year.csv"
    yield from (f"results/paper/figures/{name}.png" for name in figures)


def validation_targets():
    if CONFIG.validation and CONFIG.validation.benchmarks:
        yield "results/validation/validation.csv"
    if CONFIG.validation and CONFIG.validation.work_precision:
        yield "results/validation/work_precision.png"


def add_handler(event, action):
    """Snakemake keeps one handler for each event, so a project's own would displace ours."""
    register = getattr(workflow, event)

    def register_after_ours(theirs):
        def both(log):
            action()
            theirs(log)

        register(both)

    register(lambda log: action())
    setattr(workflow, event, register_after_ours)


def conclude():
    if banner := WORK.report_failures():
        logger.warning(banner)
    # The exit would wait a second for those that are to wake the scheduler, which has finished.
    for timer in threading.enumerate():
        if isinstance(timer, threading.Timer) and "JobScheduler" in repr(timer.function):
            timer.cancel()


WALLS = list(dict.fromkeys(CONFIG.paper.walls)) if CONFIG.paper else []
MEASURED = CONFIG.paper.measurement.measured if CONFIG.paper else {}
BENCHMARKS = list(dict.fromkeys(CONFIG.validation.benchmarks)) if CONFIG.validation else []
CONTESTS = list(dict.fromkeys(CONFIG.validation.work_precision)) if CONFIG.validation else []
