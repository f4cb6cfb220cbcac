# Statistics across taxa.

ANALYSIS_TABLES = {
    "natural_history": [
        *("summary", "correlations", "species_correlations", "regressions", "mixed_models"),
        *("shares", "quartiles", "quantiles", "environments", "ipm_integration", "robustness"),
    ],
    "stochasticity": [
        "summary",
        "outcomes",
        "table1",
        "table2",
        "pca_variance",
        "pca_scores",
        "pearson",
    ],
}


rule summarise:
    """Counts, and the share of each kind of luck."""
    input:
        luck=table("luck"),
        screening=table("screening"),
    output:
        summary=reported(table("summary"), "study"),
        shares=reported(table("shares"), "study"),
        quartiles=reported(table("quartiles"), "study"),
        quantiles=reported(table("quantiles"), "study"),
    log:
        "logs/{study}/summarise.log",
    localrule: True
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=more_on_retry(300),
        runtime=more_on_retry(5),
    params:
        code=fingerprint("summarise"),
    script:
        "../../scripts/summarise.py"


rule correlate:
    """The paper's correlations and regressions."""
    input:
        luck=table("luck"),
    output:
        correlations=reported(table("correlations"), "study"),
        regressions=reported(table("regressions"), "study"),
    log:
        "logs/{study}/correlate.log",
    localrule: True
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=more_on_retry(400),
        runtime=more_on_retry(5),
    params:
        code=fingerprint("correlate"),
    script:
        "../../scripts/correlate.py"


rule allow_for_species:
    """The same, without taking models of one species to be independent."""
    input:
        luck=table("luck"),
    output:
        species_correlations=reported(table("species_correlations"), "study"),
        mixed_models=reported(table("mixed_models"), "study"),
    log:
        "logs/{study}/allow_for_species.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=more_on_retry(500),
        runtime=more_on_retry(10),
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
        kept=f"{WORK}/{{study}}/kept.zip",
    output:
        environments=reported(table("environments"), "study"),
    log:
        "logs/{study}/environments.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=more_on_retry(500),
        runtime=more_on_retry(5),
    params:
        options=setting("environments"),
        code=fingerprint("environments"),
    script:
        "../../scripts/environments.py"


rule ipm_integration:
    """The midpoint rule against bin-to-bin integration."""
    input:
        kept=f"{WORK}/{{study}}/kept.zip",
        exclusions=exclusion_file,
    output:
        ipm_integration=reported(table("ipm_integration"), "study"),
    log:
        "logs/{study}/ipm_integration.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=more_on_retry(800),
        runtime=more_on_retry(5),
    params:
        screening=setting("screening"),
        code=fingerprint("ipm_integration"),
    script:
        "../../scripts/ipm_integration.py"


rule variants:
    """Screening, luck and correlations again, under other choices."""
    input:
        records=lambda wildcards: records_of(variant_batch(wildcards)[0]["sources"]),
        exclusions=exclusion_file,
    output:
        f"{WORK}/{{study}}/{{grid}}/{{batch}}.csv",
    log:
        "logs/{study}/{grid}/{batch}.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=more_on_retry(1000),
        runtime=more_on_retry(10),
    params:
        variants=variant_batch,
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
            variant_files(grid),
        output:
            reported(table(grid), "study"),
        log:
            f"logs/{{study}}/{grid}.log",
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


rule principal_axes:
    """Tables 1 and 2 of Varas Enríquez et al., and their correlations."""
    input:
        outcomes=table("outcomes"),
    output:
        table1=reported(table("table1"), "study"),
        table2=reported(table("table2"), "study"),
        pca_variance=reported(table("pca_variance"), "study"),
        pca_scores=reported(table("pca_scores"), "study"),
        pearson=reported(table("pearson"), "study"),
    log:
        "logs/{study}/principal_axes.log",
    localrule: True
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=more_on_retry(400),
        runtime=more_on_retry(5),
    params:
        code=fingerprint("principal_axes"),
    script:
        "../../scripts/principal_axes.py"
