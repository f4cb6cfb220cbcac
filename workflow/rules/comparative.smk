# Statistics across taxa.


rule summarise:
    """Counts, and the share of each kind of luck."""
    input:
        luck=table("luck"),
        screening=table("screening"),
    output:
        **tables("summary", "shares", "quartiles", "quantiles"),
    log:
        "logs/{study}/summarise.log",
    localrule: True
    conda:
        ENVIRONMENT
    resources:
        **needs(300),
    params:
        code=fingerprint("summarise"),
    script:
        "../../scripts/summarise.py"


rule correlate:
    """The paper's correlations and regressions."""
    input:
        luck=table("luck"),
    output:
        **tables("correlations", "regressions"),
    log:
        "logs/{study}/correlate.log",
    localrule: True
    conda:
        ENVIRONMENT
    resources:
        **needs(400),
    params:
        code=fingerprint("correlate"),
    script:
        "../../scripts/correlate.py"


rule allow_for_species:
    """The same, without taking models of one species to be independent."""
    input:
        luck=table("luck"),
    output:
        **tables("species_correlations", "mixed_models"),
    log:
        "logs/{study}/allow_for_species.log",
    conda:
        ENVIRONMENT
    resources:
        **needs(500, 10),
    params:
        resamples=setting("bootstrap"),
        higher_taxon=setting("higher_taxon"),
        seed=SETTINGS["seed"],
        code=fingerprint("allow_for_species"),
    script:
        "../../scripts/allow_for_species.py"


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
        code=fingerprint("ipm_integration"),
    script:
        "../../scripts/ipm_integration.py"


rule variants:
    """Screening, luck and correlations again, under other choices."""
    input:
        records=lambda wildcards: paths.records(*PLAN.variant_batch(**wildcards)[0]["sources"]),
        exclusions=of_study(PLAN.exclusions),
    output:
        paths.batch("{grid}", "{batch}"),
    log:
        "logs/{study}/{grid}/{batch}.log",
    conda:
        ENVIRONMENT
    resources:
        **needs(1000, 10),
    params:
        variants=lambda wildcards: PLAN.variant_batch(**wildcards),
        screening=setting("screening"),
        resamples=setting("bootstrap"),
        seed=SETTINGS["seed"],
        code=fingerprint("variants"),
    script:
        "../../scripts/variants.py"


for grid in ("robustness", "robustness_full"):

    rule:
        name:
            f"gather_{grid}"
        input:
            of_study(PLAN.variant_files, grid),
        output:
            **tables(grid),
        log:
            f"logs/{{study}}/{grid}.log",
        localrule: True
        conda:
            ENVIRONMENT
        resources:
            **needs(100),
        params:
            code=fingerprint("gather"),
        script:
            "../../scripts/gather.py"


rule principal_axes:
    """Tables 1 and 2 of Varas Enríquez et al., and their correlations."""
    input:
        outcomes=table("outcomes"),
    output:
        **tables("table1", "table2", "pca_variance", "pca_scores", "pearson"),
    log:
        "logs/{study}/principal_axes.log",
    localrule: True
    conda:
        ENVIRONMENT
    resources:
        **needs(400),
    params:
        code=fingerprint("principal_axes"),
    script:
        "../../scripts/principal_axes.py"
