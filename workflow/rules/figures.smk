# The figures that the papers' folders declare.

from functools import cache

from lifeluck.pipeline.figure_jobs import figure_jobs

for drawing in checked(figure_jobs, PLAN, cache(AVAILABILITY.is_on_disk)):

    rule:
        name:
            drawing.name
        input:
            tables=[table(name) for name in drawing.tables],
            style=checked(PLAN.file, SETTINGS["figures"]["style"]),
        output:
            [
                report(
                    *paths.figures([figure.name], ["png"]),
                    **entries.figure_entry(PLAN, drawing.paper, figure),
                )
                for figure in drawing.figures
            ],
            paths.figures([figure.name for figure in drawing.figures], PLAN.formats[1:]),
        log:
            f"logs/{{study}}/{drawing.name}.log",
        wildcard_constraints:
            study=one_of(drawing.studies),
        # After the tables, and the longest first, so that no core is idle at the end.
        priority: len(drawing.figures) - 100
        # A node might group the figures of examples otherwise, as it need not see the data.
        localrule: len(drawing.figures) == 1 or drawing.paper in PLAN.examples
        conda:
            ENVIRONMENT
        resources:
            **needs(600),
        params:
            paper=drawing.paper,
            tables={figure.name: figure.tables for figure in drawing.figures},
            look=SETTINGS["figures"],
            own=of_study(PLAN.is_published),
            simulated=of_study(PLAN.is_simulated),
            content=data.digest(
                [*PLAN.file(SETTINGS["figures"]["style"]), *PLAN.claims(drawing.paper)]
            ),
            code=fingerprint("draw", *drawing.modules),
        script:
            "../../scripts/draw.py"
