# The worked examples of three papers. Their parameters are in workflow/cases/.

# The tables of each case
CASES = {
    "tuljapurkar2020": {
        "human": ["human_summary", "human_distribution"],
        "hemlock": ["hemlock_summary", "hemlock_distribution"],
        "roe_deer": ["roe_deer_summary", "roe_deer_distribution", "roe_deer_birth_sizes"],
    },
    "snyder2016": {
        "dacrydium": [f"dacrydium_{name}" for name in ("summary", "by_size", "by_age", "by_count")],
        "artemisia": [f"artemisia_{name}" for name in ("summary", "by_size", "by_age", "by_count")],
        "cedrela": [f"cedrela_{name}" for name in ("summary", "by_size", "by_age")],
    },
    "snyder2018": {
        "two_stage": [
            "two_stage_summary",
            "two_stage_shares",
            "two_stage_traits",
            "selection",
            "four_term_check",
        ],
        "kittiwake": ["kittiwake", "kittiwake_traits"],
        "idaho": ["table2", "idaho_by_age", "idaho_crowding", "idaho_by_lifespan"],
        "prototype": [
            "tableB2",
            "prototype_summary",
            "prototype_rates",
            "prototype_by_age",
            "prototype_draws",
        ],
    },
}
Drawn = namedtuple("Drawn", "cases names")
CASE_FIGURES = {
    "tuljapurkar2020": {
        "roe_deer": Drawn(["roe_deer"], ["fig3"]),
        "all": Drawn(["human", "hemlock", "roe_deer"], ["fig1", "fig2", "fig4"]),
    },
    "snyder2016": {
        "artemisia": Drawn(["artemisia"], ["fig3", "fig5", "fig8", "figD1", "figD2", "figD3"]),
        "trees": Drawn(
            ["dacrydium", "cedrela"], [f"fig{k}" for k in (2, 4, 6, 7, 9, 10, 11, 12, "D4")]
        ),
    },
    "snyder2018": {
        "all": Drawn(
            list(CASES["snyder2018"]),
            [
                f"fig{k}"
                for k in (*range(1, 9), "B1", "B2", "B3", "B4", "B5", "S1", "S2", "S3", "S4")
            ],
        ),
    },
}

for paper, cases in CASES.items():
    for case in cases:

        rule:
            name:
                case
            input:
                parameters=case_file(case),
                records=case_records(case),
            output:
                [reported(path, paper, paper) for path in case_tables(paper, [case])],
            log:
                f"logs/{paper}/{case}.log",
            localrule: case not in ("dacrydium", "prototype")
            conda:
                ENVIRONMENT
            threads: 1
            resources:
                mem_mb=more_on_retry(800),
                runtime=more_on_retry(5),
            params:
                case=case,
                seed=SETTINGS["seed"] * (case in ("two_stage", "prototype")),
                code=fingerprint("case", f"cases/{case}"),
            script:
                "../../scripts/case.py"

    for drawn, group in CASE_FIGURES[paper].items():

        rule:
            name:
                f"draw_{paper}_{drawn}"
            input:
                case_tables(paper, group.cases),
            output:
                figure_files(group.names, paper, paper),
            log:
                f"logs/{paper}/draw_{drawn}.log",
            localrule: len(group.names) <= 3
            conda:
                ENVIRONMENT
            threads: 1
            resources:
                mem_mb=more_on_retry(600),
                runtime=more_on_retry(5),
            params:
                module=paper,
                simulated=False,
                code=fingerprint("draw", f"figures/{paper}"),
            script:
                "../../scripts/draw.py"
