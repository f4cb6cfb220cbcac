# What drives luck across taxa: vital rates, and treatments.


rule drivers:
    """The elasticity of luck to each vital rate. One job takes the models a batch at a time."""
    input:
        kept=paths.kept(),
    output:
        **tables("drivers"),
    log:
        "logs/{study}/drivers.log",
    conda:
        ENVIRONMENT
    resources:
        **needs(600, 15),
    params:
        code=fingerprint("drivers"),
    script:
        "../../scripts/drivers.py"


rule treatments:
    """Manipulated matrices, which screening discards, against their controls."""
    input:
        records=lambda wildcards: paths.records(*PLAN.sources(wildcards.study)),
        exclusions=of_study(PLAN.exclusions),
    output:
        **tables("treatments"),
    log:
        "logs/{study}/treatments.log",
    conda:
        ENVIRONMENT
    resources:
        **needs(500),
    params:
        screening=setting("screening"),
        content=by_content(of_study(PLAN.exclusions)),
        code=fingerprint("treatments"),
    script:
        "../../scripts/treatments.py"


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
