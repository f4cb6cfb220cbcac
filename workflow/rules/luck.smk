# Work on each kept model: scattered over batches, then gathered into one table.

BATCH_MEMORY = more_on_retry(600 + SETTINGS["batch_size"] // 20)


rule luck:
    """Moments, partitions and life-history traits."""
    input:
        kept=f"{WORK}/{{study}}/kept.zip",
    output:
        f"{WORK}/{{study}}/luck/{{start}}-{{stop}}.csv",
    log:
        "logs/{study}/luck/{start}-{stop}.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=BATCH_MEMORY,
        runtime=batch_minutes(5),
    params:
        code=fingerprint("luck"),
    script:
        "../../scripts/luck.py"


rule distributions:
    """The exact distribution of raw LRO."""
    input:
        kept=f"{WORK}/{{study}}/kept.zip",
    output:
        f"{WORK}/{{study}}/distributions/{{start}}-{{stop}}.csv",
    log:
        "logs/{study}/distributions/{start}-{stop}.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=BATCH_MEMORY,
        runtime=batch_minutes(10),
    params:
        options=setting("distributions"),
        code=fingerprint("distributions"),
    script:
        "../../scripts/distributions.py"


rule outcomes:
    """The sixteen outcomes of Varas Enríquez et al."""
    input:
        kept=f"{WORK}/{{study}}/kept.zip",
    output:
        f"{WORK}/{{study}}/outcomes/{{start}}-{{stop}}.csv",
    log:
        "logs/{study}/outcomes/{start}-{stop}.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=BATCH_MEMORY,
        runtime=batch_minutes(5),
    params:
        code=fingerprint("outcomes"),
    script:
        "../../scripts/outcomes.py"


rule uncertainty:
    """Intervals from resampled rates."""
    input:
        kept=f"{WORK}/{{study}}/kept.zip",
    output:
        f"{WORK}/{{study}}/uncertainty/{{start}}-{{stop}}.csv",
    log:
        "logs/{study}/uncertainty/{start}-{stop}.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=BATCH_MEMORY,
        runtime=batch_minutes(20),
    params:
        options=setting("uncertainty"),
        seed=SETTINGS["seed"],
        code=fingerprint("uncertainty"),
    script:
        "../../scripts/uncertainty.py"


for gathered in ("luck", "distributions", "outcomes", "uncertainty"):

    rule:
        name:
            f"gather_{gathered}"
        input:
            batch_files(gathered),
        output:
            reported(table(gathered), "study"),
        log:
            f"logs/{{study}}/{gathered}.log",
        localrule: True
        conda:
            ENVIRONMENT
        threads: 1
        resources:
            mem_mb=more_on_retry(100),
            runtime=more_on_retry(5),
        params:
            code=fingerprint("gather"),
        script:
            "../../scripts/gather.py"
