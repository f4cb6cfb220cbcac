# Figures of the comparative studies. Several share a job, as starting one takes seconds.

Group = namedtuple("Group", "module analyses tables names")
MAIN, SECOND = ["natural_history"], ["stochasticity"]
FIGURES = {
    "funnel": Group("funnel", MAIN + SECOND, ["funnel"], ["funnel"]),
    "responses": Group(
        "responses",
        MAIN,
        ["luck", "correlations", "regressions"],
        ["fig1", *(f"figS{k}" for k in range(1, 7))],
    ),
    "traits": Group(
        "traits", MAIN, ["luck", "correlations"], ["fig2", *(f"figS{k}" for k in range(7, 16))]
    ),
    "kinds": Group(
        "kinds", MAIN, ["shares", "quartiles"], ["fig3", "fig4", "fig5", "fig6", "figS16", "figS17"]
    ),
    "distributions": Group("across_taxa", MAIN, ["distributions", "luck"], ["distributions"]),
    "environments": Group("across_taxa", MAIN, ["environments"], ["environments"]),
    "robustness": Group("robustness", MAIN, ["robustness"], ["robustness"]),
    "varas": Group(
        "varas2022",
        SECOND,
        ["outcomes", "pca_scores", "pca_variance", "table2", "pearson"],
        ["fig1", "fig2", "fig3", "longevity", "pearson"],
    ),
    # Only on request
    "robustness_full": Group("robustness", [], ["robustness_full"], ["robustness_full"]),
    "uncertainty": Group("across_taxa", [], ["uncertainty"], ["uncertainty"]),
}

for drawn, group in FIGURES.items():

    rule:
        name:
            f"draw_{drawn}"
        input:
            [table(name) for name in group.tables],
        output:
            figure_files(group.names, "varas2022" if drawn == "varas" else "study"),
        log:
            f"logs/{{study}}/draw_{drawn}.log",
        wildcard_constraints:
            study=one_of(studies_of(*group.analyses)),
        localrule: len(group.names) == 1
        conda:
            ENVIRONMENT
        threads: 1
        resources:
            mem_mb=more_on_retry(600),
            runtime=more_on_retry(5),
        params:
            module=group.module,
            simulated=setting("simulated"),
            code=fingerprint("draw", f"figures/{group.module}"),
        script:
            "../../scripts/draw.py"


rule explorer:
    """One page to search and compare the models of a study."""
    input:
        luck=table("luck"),
        screening=table("screening"),
        distributions=table("distributions"),
        page=sorted(map(str, code.PACKAGE.glob("explorer/page.*"))),
    output:
        "results/{study}/explorer.html",
    log:
        "logs/{study}/explorer.log",
    localrule: True
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=more_on_retry(400),
        runtime=more_on_retry(5),
    params:
        simulated=setting("simulated"),
        code=fingerprint("explorer"),
    script:
        "../../scripts/explorer.py"
