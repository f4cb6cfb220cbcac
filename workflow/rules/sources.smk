# Each source is read once, into a saved collection that all studies share.

PINNED = [name for name, source in SOURCES.items() if data.pinned_files(source)]


rule fetch:
    """Find or download a database, verify it and read it. Local: nodes may have no network."""
    output:
        records_of(["{source}"]),
    log:
        "logs/sources/{source}.log",
    wildcard_constraints:
        source=one_of(PINNED),
    localrule: True
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=more_on_retry(600),
        runtime=more_on_retry(30),
    params:
        finder=AVAILABILITY.finder,  # no plain value, so moving the data reruns nothing
        source=lambda wildcards: SOURCES[wildcards.source],
        code=fingerprint("fetch"),
    script:
        "../../scripts/fetch.py"


rule read:
    """Read a user's own files, or simulate a collection."""
    input:
        lambda wildcards: checked(data.own_files, SOURCES[wildcards.source]),
    output:
        records_of(["{source}"]),
    log:
        "logs/sources/{source}.log",
    wildcard_constraints:
        source=one_of(SOURCES.keys() - PINNED),
    localrule: True
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=more_on_retry(600),
        runtime=more_on_retry(10),
    params:
        source=lambda wildcards: SOURCES[wildcards.source],
        seed=lambda wildcards: SETTINGS["seed"] * ("simulate" in SOURCES[wildcards.source]),
        code=fingerprint("read"),
    script:
        "../../scripts/read.py"
