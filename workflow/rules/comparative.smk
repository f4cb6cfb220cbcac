# Statistics across taxa. These need only tables, and no matrices.


rule summarise:
    """Counts, the make-up of each group, and the share of each kind of luck."""
    input:
        of_study(PLAN.summarised),
    output:
        **tables("summary", "make_up", "shares", "quartiles", "quantiles"),
    log:
        "logs/{study}/summarise.log",
    conda:
        ENVIRONMENT
    resources:
        **needs(400),
    params:
        resamples=setting("bootstrap"),
        seed=SETTINGS["seed"],
        code=fingerprint("summarise"),
    script:
        "../../scripts/summarise.py"


rule correlate:
    """The paper's correlations and regressions, among models and among species."""
    input:
        luck=table("luck"),
    output:
        **tables("correlations", "species_correlations", "regressions", "mixed_models"),
        **tables("given_mean"),
    log:
        "logs/{study}/correlate.log",
    conda:
        ENVIRONMENT
    resources:
        **needs(500, 10),
    params:
        resamples=setting("bootstrap"),
        seed=SETTINGS["seed"],
        higher_taxon=setting("higher_taxon"),
        code=fingerprint("correlate"),
    script:
        "../../scripts/correlate.py"


rule allow_for_kinship:
    """Regressions among species that allow for their phylogeny."""
    input:
        luck=table("luck"),
        tree=of_study(PLAN.tree),
    output:
        **tables("phylogenetic", "phylogenetic_species"),
    log:
        "logs/{study}/phylogenetic.log",
    conda:
        ENVIRONMENT
    resources:
        **needs(400),
    params:
        content=by_content(of_study(PLAN.tree)),
        code=fingerprint("phylogenetic"),
    script:
        "../../scripts/phylogenetic.py"


rule allow_for_choices:
    """The main correlations when one analysis choice changes at a time."""
    input:
        luck=table("luck"),
        changes=table("variant_luck"),
    output:
        **tables("robustness"),
    log:
        "logs/{study}/robustness.log",
    conda:
        ENVIRONMENT
    resources:
        **needs(500, 10),
    params:
        variants=of_study(PLAN.variants),
        resamples=setting("bootstrap"),
        seed=SETTINGS["seed"],
        code=fingerprint("robustness"),
    script:
        "../../scripts/robustness.py"


use rule allow_for_choices as allow_for_all_choices with:
    input:
        luck=table("luck"),
        changes=paths.batch("variant_luck", "full"),
    output:
        **tables("robustness_full"),
    log:
        "logs/{study}/robustness_full.log",
    resources:
        **needs(800, 30),
    params:
        variants=of_study(PLAN.variants, full=True),
        resamples=setting("bootstrap"),
        seed=SETTINGS["seed"],
        code=fingerprint("robustness"),


rule principal_axes:
    """Tables 1, 2 and 4 of Varas Enríquez et al., and their correlations."""
    input:
        outcomes=table("outcomes"),
    output:
        **tables("table1", "table2", "table4", "pearson"),
        **tables("pca_variance", "pca_scores", "pca_influence"),
    log:
        "logs/{study}/principal_axes.log",
    conda:
        ENVIRONMENT
    resources:
        **needs(400),
    params:
        resamples=setting("bootstrap"),
        seed=SETTINGS["seed"],
        code=fingerprint("principal_axes"),
    script:
        "../../scripts/principal_axes.py"
