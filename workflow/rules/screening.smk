# Which records a study keeps.


rule screen:
    """Give every record a verdict, and save those that are kept, with their corrections."""
    input:
        records=lambda wildcards: paths.records(*PLAN.sources(wildcards.study)),
        exclusions=of_study(PLAN.exclusions),
    output:
        **tables("screening", "funnel"),
        kept=paths.kept(),
    log:
        "logs/{study}/screen.log",
    conda:
        ENVIRONMENT
    resources:
        **needs(800),
    params:
        screening=setting("screening"),
        unchecked=of_study(PLAN.shipped_options),
        content=by_content(of_study(PLAN.exclusions)),
        code=fingerprint("screen"),
    script:
        "../../scripts/screen.py"


checkpoint count_kept:
    """The number of batches follows from this.

    It is apart from `screen` because Snakemake does not rerun a checkpoint that has lost only
    some of its outputs, and then hands the wrong files to the rules after it.
    """
    input:
        kept=paths.kept(),
    output:
        paths.count(),
    log:
        "logs/{study}/count_kept.log",
    localrule: True
    conda:
        ENVIRONMENT
    resources:
        **needs(100),
    params:
        code=fingerprint("count_kept"),
    script:
        "../../scripts/count_kept.py"


rule flag_models:
    """Kept models that are implausible, entered twice or perhaps wrongly built."""
    input:
        kept=paths.kept(),
        luck=table("luck"),
    output:
        **tables("flags"),
    log:
        "logs/{study}/flags.log",
    conda:
        ENVIRONMENT
    resources:
        **needs(400),
    params:
        code=fingerprint("flags"),
    script:
        "../../scripts/flags.py"
