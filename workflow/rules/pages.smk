# The pages that people open.


rule explorer:
    """One page to search and compare the models of a study."""
    input:
        luck=table("luck"),
        screening=table("screening"),
        distributions=table("distributions"),
        page=sorted(map(str, code.PACKAGE.glob("pages/assets/explorer.*"))),
    output:
        "results/{study}/explorer.html",
    log:
        "logs/{study}/explorer.log",
    localrule: True
    conda:
        ENVIRONMENT
    resources:
        **needs(400),
    params:
        simulated=setting("simulated"),
        code=fingerprint("explorer"),
    script:
        "../../scripts/explorer.py"
