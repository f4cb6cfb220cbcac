"""Draw the figures that the outputs name, from the input tables."""

from lifeluck.pipeline.jobs import job

from lifeluck.papers.drawing import draw_figures

with job(snakemake.log, snakemake.output):
    params = snakemake.params
    stamp = "Simulated data" * params.simulated
    tables = snakemake.input.tables
    draw_figures(params.paper, tables, snakemake.output, params.look, stamp, params.own)
