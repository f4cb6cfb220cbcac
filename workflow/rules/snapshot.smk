# The results that are kept in results/snapshot/, and the start from them without the databases.

SHOWN = [f"figures/fig{k}.png" for k in range(1, 7)] + ["figures/robustness.png"]
SHOWN += [f"tables/{name}.csv" for name in ("summary", "funnel", "correlations", "quantiles")]

for study, names in PLAN.storable().items():

    # Snakemake prefers a rule without wildcards, and passes over one whose input is missing.
    rule:
        name:
            f"restore_{study}"
        input:
            lambda wildcards, study=study: PLAN.stored_files(study),
        output:
            paths.restored(study),
            *tables(*names, study=study).values(),
        log:
            f"logs/{study}/restore.log",
        localrule: True
        conda:
            ENVIRONMENT
        resources:
            **needs(100),
        params:
            code=fingerprint("restore"),
        script:
            "../../scripts/restore.py"

    rule:
        name:
            f"store_{study}"
        input:
            records=paths.records(*PLAN.all_sources(study)),
            kept=paths.count(study),
            tables=[table(name, study) for name in names],
        output:
            provenance=stored.provenance_file(study),
            tables=[stored.table(study, name) for name in names],
        log:
            f"logs/{study}/store.log",
        localrule: True
        conda:
            ENVIRONMENT
        resources:
            **needs(300),
        params:
            provenance=PLAN.provenance(study),
            code=fingerprint("store"),
        script:
            "../../scripts/store.py"


rule snapshot:
    """Refresh the committed results."""
    input:
        shown=[*(f"results/hernandez2024/{name}" for name in SHOWN), "results/reproduction.csv"],
        stored=[stored.provenance_file(study) for study in PLAN.storable()],
    output:
        [f"{stored.FOLDER}/{Path(name).name}" for name in [*SHOWN, "reproduction.csv"]],
    log:
        "logs/snapshot.log",
    localrule: True
    conda:
        ENVIRONMENT
    resources:
        **needs(100),
    params:
        code=fingerprint("snapshot"),
    script:
        "../../scripts/snapshot.py"
