# Our own findings, each with its null.


rule vary_clutches_and_drift:
    """Each model under other clutch laws, and its genetic drift with a placebo."""
    input:
        kept=paths.kept(),
    output:
        **tables("clutch_laws", "drift", "drift_placebo"),
    log:
        "logs/{study}/clutch_laws_and_drift.log",
    conda:
        ENVIRONMENT
    resources:
        **needs(800, 10),
    params:
        code=fingerprint("clutch_laws_and_drift"),
    script:
        "../../scripts/clutch_laws_and_drift.py"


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


# In other studies, these two rules make given_mean.csv and summary.csv among their many tables.
ruleorder: weigh_findings > summarise
ruleorder: weigh_findings > correlate
