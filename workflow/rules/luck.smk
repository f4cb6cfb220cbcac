# Work on each kept model: scattered over batches, then gathered into one table.


rule luck:
    """Moments, partitions and life-history traits."""
    input:
        kept=paths.kept(),
    output:
        paths.batch("luck"),
    log:
        "logs/{study}/luck/{start}-{stop}.log",
    conda:
        ENVIRONMENT
    resources:
        **batch_needs(SETTINGS["batch_size"], 5),
    params:
        code=fingerprint("luck"),
    script:
        "../../scripts/luck.py"


rule distributions:
    """The exact distribution of raw LRO."""
    input:
        kept=paths.kept(),
    output:
        paths.batch("distributions"),
    log:
        "logs/{study}/distributions/{start}-{stop}.log",
    conda:
        ENVIRONMENT
    resources:
        **batch_needs(SETTINGS["batch_size"], 10),
    params:
        options=setting("distributions"),
        code=fingerprint("distributions"),
    script:
        "../../scripts/distributions.py"


rule outcomes:
    """The sixteen outcomes of Varas Enríquez et al."""
    input:
        kept=paths.kept(),
    output:
        paths.batch("outcomes"),
    log:
        "logs/{study}/outcomes/{start}-{stop}.log",
    conda:
        ENVIRONMENT
    resources:
        **batch_needs(SETTINGS["batch_size"], 5),
    params:
        code=fingerprint("outcomes"),
    script:
        "../../scripts/outcomes.py"


rule uncertainty:
    """Intervals from resampled rates."""
    input:
        kept=paths.kept(),
    output:
        paths.batch("uncertainty"),
    log:
        "logs/{study}/uncertainty/{start}-{stop}.log",
    conda:
        ENVIRONMENT
    resources:
        **batch_needs(SETTINGS["batch_size"], 20),
    params:
        options=setting("uncertainty"),
        seed=SETTINGS["seed"],
        code=fingerprint("uncertainty"),
    script:
        "../../scripts/uncertainty.py"


for name in ("luck", "distributions", "outcomes", "uncertainty"):

    rule:
        name:
            f"gather_{name}"
        input:
            gathered(name),
        output:
            **tables(name),
        log:
            f"logs/{{study}}/{name}.log",
        localrule: True
        conda:
            ENVIRONMENT
        resources:
            **needs(100),
        params:
            code=fingerprint("gather"),
        script:
            "../../scripts/gather.py"
