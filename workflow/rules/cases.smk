# The worked examples that the papers' folders declare.

for paper, contents in PLAN.examples.items():
    for case in contents.cases:

        rule:
            name:
                case.name
            input:
                parameters=checked(PLAN.case_file, case),
                records=lambda wildcards, case=case: paths.records(*PLAN.case_sources(case)),
                files=lambda wildcards, case=case: checked(PLAN.case_paths, case),
            output:
                **tables(*case.tables, study=paper),
            log:
                f"logs/{paper}/{case.name}.log",
            conda:
                ENVIRONMENT
            resources:
                **needs(800),
            params:
                case=case.name,
                file_keys=lambda wildcards, case=case: list(PLAN.given_files(case)),
                seed=SETTINGS["seed"] if case.random else 0,
                content=by_content(
                    lambda wildcards, case=case: [PLAN.case_file(case), *PLAN.case_paths(case)]
                ),
                code=fingerprint("case", case.module),
            script:
                "../../scripts/case.py"
