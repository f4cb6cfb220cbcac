# Which records a study keeps.


rule screen:
    """Give every record a verdict, and save those that are kept, with their corrections."""
    input:
        records=lambda wildcards: records_of(STUDIES[wildcards.study]["sources"]),
        exclusions=exclusion_file,
    output:
        screening=reported(table("screening"), "study"),
        funnel=reported(table("funnel"), "study"),
        kept=f"{WORK}/{{study}}/kept.zip",
    log:
        "logs/{study}/screen.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=more_on_retry(800),
        runtime=more_on_retry(5),
    params:
        screening=setting("screening"),
        code=fingerprint("screen"),
    script:
        "../../scripts/screen.py"


checkpoint count_kept:
    """The number of batches follows from this.

    It is apart from `screen` because Snakemake does not rerun a checkpoint that has lost only
    some of its outputs, and then hands the wrong files to the rules after it.
    """
    input:
        kept=f"{WORK}/{{study}}/kept.zip",
    output:
        f"{WORK}/{{study}}/count.txt",
    log:
        "logs/{study}/count_kept.log",
    localrule: True
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=more_on_retry(100),
        runtime=more_on_retry(5),
    script:
        "../../scripts/count_kept.py"
