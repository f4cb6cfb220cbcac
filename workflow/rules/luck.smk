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


rule split_raw_lro:
    """The kinds of luck in raw LRO, to set beside those in weighted LRO."""
    input:
        kept=paths.kept(),
    output:
        **tables("raw_luck"),
    log:
        "logs/{study}/raw_luck.log",
    conda:
        ENVIRONMENT
    resources:
        **needs(500),
    params:
        code=fingerprint("raw_luck"),
    script:
        "../../scripts/raw_luck.py"


rule environments:
    """Environmental luck in populations with several yearly models."""
    input:
        kept=paths.kept(),
    output:
        **tables("environments"),
    log:
        "logs/{study}/environments.log",
    conda:
        ENVIRONMENT
    resources:
        **needs(500),
    params:
        options=setting("environments"),
        code=fingerprint("environments"),
    script:
        "../../scripts/environments.py"


rule ipm_integration:
    """The midpoint rule against bin-to-bin integration."""
    input:
        kept=paths.kept(),
        exclusions=of_study(PLAN.exclusions),
    output:
        **tables("ipm_integration"),
    log:
        "logs/{study}/ipm_integration.log",
    conda:
        ENVIRONMENT
    resources:
        **needs(800),
    params:
        screening=setting("screening"),
        content=by_content(of_study(PLAN.exclusions)),
        code=fingerprint("ipm_integration"),
    script:
        "../../scripts/ipm_integration.py"


rule variants:
    """Screening and luck again under other choices. One job, as they share most of the work."""
    input:
        records=of_study(PLAN.variant_records),
        luck=table("luck"),
        exclusions=of_study(PLAN.exclusions),
    output:
        **tables("variant_luck"),
    log:
        "logs/{study}/variants.log",
    conda:
        ENVIRONMENT
    resources:
        **needs(1000, 10),
    params:
        variants=of_study(PLAN.variants, possible=True),
        screening=setting("screening"),
        content=by_content(of_study(PLAN.exclusions)),
        code=fingerprint("variants"),
    script:
        "../../scripts/variants.py"


use rule variants as variants_full with:
    input:
        records=of_study(PLAN.variant_records, full=True),
        luck=table("luck"),
        exclusions=of_study(PLAN.exclusions),
    output:
        paths.batch("variant_luck", "full"),
    log:
        "logs/{study}/variants_full.log",
    resources:
        **needs(1500, 30),
    params:
        variants=of_study(PLAN.variants, full=True, possible=True),
        screening=setting("screening"),
        content=by_content(of_study(PLAN.exclusions)),
        code=fingerprint("variants"),
