# What sums the studies up, and the named targets.

SNAPSHOT = [f"figures/fig{k}.png" for k in range(1, 7)] + ["figures/robustness.png"]
SNAPSHOT += [f"tables/{name}.csv" for name in ("summary", "funnel", "correlations", "quantiles")]


rule reproduction:
    """Each published claim beside our value."""
    input:
        claims=str(PROJECT / "workflow/published.csv"),
        tables=claimed_tables,
    output:
        report(
            "results/reproduction.csv",
            caption="../report/reproduction.rst",
            category="1. What reproduces",
            labels={"name": "reproduction"},
        ),
    log:
        "logs/reproduction.log",
    localrule: True
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=more_on_retry(300),
        runtime=more_on_retry(5),
    params:
        code=fingerprint("reproduction"),
    script:
        "../../scripts/reproduction.py"


rule manifest:
    """Data checksums, settings, seeds, and the versions of code and packages."""
    input:
        lambda wildcards: records_of(manifest_sources(wildcards.study)),
        exclusions=exclusion_file,
    output:
        "results/{study}/manifest.json",
    log:
        "logs/{study}/manifest.log",
    localrule: True
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=more_on_retry(100),
        runtime=more_on_retry(5),
    params:
        about=lambda wildcards: manifest_settings(wildcards.study),
        sources=lambda wildcards: manifest_sources(wildcards.study),
        code=code.package_fingerprint(),
    script:
        "../../scripts/manifest.py"


rule snapshot:
    """Refresh the committed results that the README shows."""
    input:
        [f"results/hernandez2024/{name}" for name in SNAPSHOT],
        "results/reproduction.csv",
    output:
        [f"results/snapshot/{Path(name).name}" for name in [*SNAPSHOT, "reproduction.csv"]],
    log:
        "logs/snapshot.log",
    localrule: True
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=more_on_retry(100),
        runtime=more_on_retry(5),
    params:
        code=fingerprint("snapshot"),
    script:
        "../../scripts/snapshot.py"


rule full_grid:
    """Every combination of the main study's analysis choices: a job for a cluster."""
    input:
        "results/hernandez2024/tables/robustness_full.csv",
        multiext("results/hernandez2024/figures/robustness_full", ".png", ".pdf"),


for target in [*STUDIES, *CASES]:
    checked(settings.check_target, target, [rule.name for rule in workflow.rules])

    rule:
        name:
            target
        input:
            lambda wildcards, study=target: study_results(study),
