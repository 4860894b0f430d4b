# What is made of the summary of each of the user's studies.


rule compare_options:
    input:
        records_of,
    output:
        report(
            "results/{folder}/metrics.png",
            caption="../report/metrics.rst",
            category=report_section,
            subcategory="{folder}",
            labels={"Item": "Metrics"},
        ),
        report(
            "results/{folder}/ranking.csv",
            caption="../report/ranking.rst",
            category=report_section,
            subcategory="{folder}",
            labels={"Item": "Ranking"},
        ),
        "results/{folder}/ranking.md",
    log:
        "results/_work/logs/compare/{folder}.log",
    localrule: True
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        plan=fingerprint_of,
        code=code("study/*.py", "report/study*.py", "plots/study*.py"),
    script:
        "../scripts/compare_options.py"


rule plot_water:
    input:
        "results/{folder}/summary.nc",
    output:
        report(
            "results/{folder}/water.png",
            caption="../report/water.rst",
            category=report_section,
            subcategory="{folder}",
            labels={"Item": "Water"},
        ),
    log:
        "results/_work/logs/water/{folder}.log",
    priority: 1  # it takes longer than the page
    localrule: True
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        code=code("study/*.py", "report/study*.py", "plots/study*.py"),
    script:
        "../scripts/plot_water.py"


rule analyse_sensitivity:
    input:
        "results/{folder}/summary.nc",
    output:
        report(
            "results/{folder}/sensitivity.png",
            caption="../report/sensitivity.rst",
            category=report_section,
            subcategory="{folder}",
            labels={"Item": "Sensitivity"},
        ),
        "results/{folder}/sensitivity.csv",
    log:
        "results/_work/logs/sensitivity/{folder}.log",
    localrule: True
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        code=code("study/*.py", "report/study*.py", "plots/study*.py"),
    script:
        "../scripts/analyse_sensitivity.py"


rule write_study_page:
    input:
        "results/{folder}/summary.nc",
    output:
        report(
            "results/{folder}/report.html",
            caption="../report/study_page.rst",
            category=report_section,
            subcategory="{folder}",
            labels={"Item": "Page"},
        ),
    log:
        "results/_work/logs/page/{folder}.log",
    wildcard_constraints:
        folder="[^/]+",  # a fit, one folder down, has a page of its own
    localrule: True
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        code=code("study/*.py", "report/study*.py", "report/templates/*"),
    script:
        "../scripts/write_study_page.py"


rule tabulate_limits:
    input:
        "results/{folder}/summary.nc",
    output:
        report(
            "results/{folder}/limits.csv",
            caption="../report/limits.rst",
            category=report_section,
            subcategory="{folder}",
            labels={"Item": "Limits"},
        ),
    log:
        "results/_work/logs/limits/{folder}.log",
    localrule: True
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        code=code("study/*.py"),
    script:
        "../scripts/tabulate_limits.py"
