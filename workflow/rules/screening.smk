"""Which records a study keeps."""


checkpoint screen:
    """A checkpoint, as the number of batches follows from the number kept."""
    input:
        records=lambda wildcards: records_of(STUDIES[wildcards.study]["sources"]),
        exclusions=exclusion_file,
    output:
        screening=reported(table("screening"), "study"),
        funnel=reported(table("funnel"), "study"),
        kept=f"{WORK}/{{study}}/kept.zip",
        size=f"{WORK}/{{study}}/size.txt",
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
