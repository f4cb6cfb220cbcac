"""Draw the figures that the outputs name, from the input tables."""

from lifeluck.pipeline.jobs import job

with job(snakemake.log, snakemake.output):
    from lifeluck.papers.drawing import draw_figures

    params = snakemake.params
    stamp = "Simulated data" if params.simulated else ""
    tables = snakemake.input.tables
    draw_figures(params.paper, tables, snakemake.output, params.look, stamp, params.own)
