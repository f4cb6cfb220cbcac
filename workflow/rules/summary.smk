# What sums the studies up, and the named targets.


rule reproduction:
    """Each published claim beside our value."""
    input:
        claims=PLAN.claims(),
        tables=lambda wildcards: PLAN.claimed_tables(),
    output:
        report(
            paths.REPRODUCTION,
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
        content=data.digest(PLAN.claims()),
        code=fingerprint("reproduction"),
    script:
        "../../scripts/reproduction.py"


rule manifest:
    """Data checksums, settings, seeds, and the versions of code and packages."""
    input:
        tables=of_study(PLAN.table_files),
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
        content=of_study(PLAN.checksums),
        code=fingerprints.package_fingerprint(),
    script:
        "../../scripts/manifest.py"


rule full_grid:
    """Every combination of the main study's analysis choices: a job for a cluster."""
    input:
        "results/hernandez2024/tables/robustness_full.csv",
        paths.figures(["robustness_full"], PLAN.formats, "hernandez2024"),


rule all:
    """Every study whose data are available, the reproduction table and the results page."""
    input:
        lambda wildcards: checked(PLAN.default_target),


for target in PLAN.names:
    checked(settings.check_target, target, [rule.name for rule in workflow.rules])

    rule:
        name:
            target
        input:
            lambda wildcards, study=target: checked(PLAN.named_target, study),
