"""Write a study's explorer page."""

from lifeluck.pipeline.jobs import job

with job(snakemake.log, snakemake.output):
    from lifeluck.base.files import write_text
    from lifeluck.base.tidy import read_table
    from lifeluck.pages.credits import credits
    from lifeluck.pages.explorer import explorer_page

    names = ("screening", "luck", "distributions", "flags")
    page = explorer_page(
        snakemake.wildcards.study,
        **{name: read_table(snakemake.input[name]) for name in names},
        simulated=snakemake.params.simulated,
        stored=snakemake.params.stored,
        credits=credits(snakemake.params.sources),
    )
    write_text(snakemake.output[0], page)
