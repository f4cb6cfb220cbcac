# Each source is read once, into a saved collection that all studies share.

PINNED = [name for name, source in SOURCES.items() if data.pinned_files(source)]


rule fetch:
    """Find or download a database, verify it and read it. Local: nodes may have no network."""
    output:
        paths.records("{source}"),
    log:
        "logs/sources/{source}.log",
    wildcard_constraints:
        source=one_of(PINNED),
    localrule: True
    conda:
        ENVIRONMENT
    resources:
        **needs(600, 30),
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
        paths.records("{source}"),
    log:
        "logs/sources/{source}.log",
    wildcard_constraints:
        source=one_of(SOURCES.keys() - PINNED),
    localrule: True
    conda:
        ENVIRONMENT
    resources:
        **needs(600, 10),
    params:
        source=lambda wildcards: SOURCES[wildcards.source],
        seed=lambda wildcards: SETTINGS["seed"] if "simulate" in SOURCES[wildcards.source] else 0,
        content=by_content(lambda wildcards: data.own_files(SOURCES[wildcards.source])),
        code=fingerprint("read"),
    script:
        "../../scripts/read.py"


rule fetch_file:
    """Find or download data that are not models, and verify them."""
    output:
        paths.verified("{file}"),
    log:
        "logs/files/{file}.log",
    wildcard_constraints:
        file=one_of(SETTINGS["files"]),
    localrule: True
    conda:
        ENVIRONMENT
    resources:
        **needs(100, 30),
    params:
        finder=AVAILABILITY.finder,
        entry=lambda wildcards: SETTINGS["files"][wildcards.file],
        code=fingerprint("fetch_file"),
    script:
        "../../scripts/fetch_file.py"
