# What drives luck across taxa: vital rates, and treatments.


rule find_drivers:
    """Elasticities, and manipulated matrices against their controls: one job, to start once."""
    input:
        kept=paths.kept(),
        records=lambda wildcards: paths.records(*PLAN.sources(wildcards.study)),
        exclusions=of_study(PLAN.exclusions),
    output:
        **tables("drivers", "treatments"),
    log:
        "logs/{study}/drivers.log",
    conda:
        ENVIRONMENT
    resources:
        **needs(600, 15),
    params:
        screening=setting("screening"),
        content=by_content(of_study(PLAN.exclusions)),
        code=fingerprint("drivers"),
    script:
        "../../scripts/drivers.py"


rule summarise_drivers:
    """Both, with a species as the unit."""
    input:
        luck=table("luck"),
        drivers=table("drivers"),
        treatments=table("treatments"),
    output:
        **tables("driver_species", "driver_summary", "treatment_species", "treatment_summary"),
    log:
        "logs/{study}/summarise_drivers.log",
    conda:
        ENVIRONMENT
    resources:
        **needs(500),
    params:
        resamples=setting("bootstrap"),
        seed=SETTINGS["seed"],
        code=fingerprint("summarise_drivers"),
    script:
        "../../scripts/summarise_drivers.py"
