"""Write a study's explorer page."""

from lifeluck.pipeline.jobs import job

with job(snakemake.log, snakemake.output):
    from lifeluck.base.files import write_text
    from lifeluck.base.tidy import read_table
    from lifeluck.comparative.shares import with_raw_parts
    from lifeluck.pages.credits import credits
    from lifeluck.pages.explorer import explorer_page

    tables = {
        name: read_table(path) for name, path in snakemake.input.items() if name != "templates"
    }
    tables["luck"] = with_raw_parts(tables)
    shown = ("screening", "luck", "distributions", "flags", "drift")
    page = explorer_page(
        snakemake.wildcards.study,
        **{name: tables[name] for name in shown if name in tables},
        simulated=snakemake.params.simulated,
        stored=snakemake.params.stored,
        credits=credits(snakemake.params.sources),
    )
    write_text(snakemake.output[0], page)
