# What sums the studies up, and the named targets.

SNAPSHOT = [f"figures/fig{k}.png" for k in range(1, 7)] + ["figures/robustness.png"]
SNAPSHOT += [f"tables/{name}.csv" for name in ("summary", "funnel", "correlations", "quantiles")]


rule reproduction:
    """Each published claim beside our value."""
    input:
        claims=PLAN.claims(),
        tables=lambda wildcards: PLAN.claimed_tables(),
    output:
        report(
            "results/reproduction.csv",
            caption=entries.caption_file(entries.REPRODUCTION),
            category="What reproduces",
            labels={"name": "reproduction"},
        ),
    log:
        "logs/reproduction.log",
    localrule: True
    conda:
        ENVIRONMENT
    resources:
        **needs(300),
    params:
        code=fingerprint("reproduction"),
    script:
        "../../scripts/reproduction.py"


rule manifest:
    """Data checksums, settings, seeds, and the versions of code and packages."""
    input:
        lambda wildcards: paths.records(*PLAN.used(wildcards.study)),
        other_files=of_study(PLAN.other_files),
    output:
        "results/{study}/manifest.json",
    log:
        "logs/{study}/manifest.log",
    localrule: True
    conda:
        ENVIRONMENT
    resources:
        **needs(100),
    params:
        about=of_study(PLAN.about),
        sources=of_study(PLAN.used),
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
    resources:
        **needs(100),
    params:
        code=fingerprint("snapshot"),
    script:
        "../../scripts/snapshot.py"


rule full_grid:
    """Every combination of the main study's analysis choices: a job for a cluster."""
    input:
        "results/hernandez2024/tables/robustness_full.csv",
        paths.figures(["robustness_full"], PLAN.formats, "hernandez2024"),


for target in PLAN.names:
    checked(settings.check_target, target, [rule.name for rule in workflow.rules])

    rule:
        name:
            target
        input:
            lambda wildcards, study=target: checked(PLAN.results, study, True),
