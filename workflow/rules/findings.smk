# Our own findings, each with its null.


rule measure_for_findings:
    """All that our findings need of each model, in one job: batches would mostly start and stop."""
    input:
        kept=paths.kept(),
    output:
        **tables("luck", "flags", "distributions", "clutch_laws", "drift", "drift_placebo"),
    log:
        "logs/{study}/measure_for_findings.log",
    wildcard_constraints:
        study=one_of(PLAN.studies_with("findings")),
    conda:
        ENVIRONMENT
    resources:
        **needs(800, 10),
    params:
        options=setting("distributions"),
        code=fingerprint("measure_for_findings"),
    script:
        "../../scripts/measure_for_findings.py"


rule compare_years_and_treatments:
    """Extreme years and treated matrices, which screening leaves out, each with its null."""
    input:
        records=lambda wildcards: paths.records(*PLAN.sources(wildcards.study)),
        screening=table("screening"),
        exclusions=of_study(PLAN.exclusions),
    output:
        **tables("years", "treatment_pairs"),
    log:
        "logs/{study}/years_and_treatments.log",
    conda:
        ENVIRONMENT
    resources:
        **needs(1000, 10),
    params:
        screening=setting("screening"),
        options=setting("environments"),
        content=by_content(of_study(PLAN.exclusions)),
        code=fingerprint("years_and_treatments"),
    script:
        "../../scripts/years_and_treatments.py"


rule weigh_findings:
    """Every finding beside its null: by clutch law, and within the large taxa."""
    input:
        [table(name) for name in ("luck", "screening", "flags", "clutch_laws")],
        [table(name) for name in ("years", "treatment_pairs", "drift_placebo")],
    output:
        **tables("findings", "given_mean", "summary"),
    log:
        "logs/{study}/findings.log",
    wildcard_constraints:
        study=one_of(PLAN.studies_with("findings")),
    conda:
        ENVIRONMENT
    resources:
        **needs(500, 10),
    params:
        resamples=setting("bootstrap"),
        seed=SETTINGS["seed"],
        code=fingerprint("findings"),
    script:
        "../../scripts/findings.py"


# In other studies, the second rule of each line makes some of the same tables.
ruleorder: measure_for_findings > gather_luck
ruleorder: measure_for_findings > gather_distributions
ruleorder: measure_for_findings > flag_models
ruleorder: weigh_findings > summarise
ruleorder: weigh_findings > correlate
