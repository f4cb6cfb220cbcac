"""Draw the figures that the outputs name, from the input tables."""

from lifeluck.figures.drawing import draw_figures
from lifeluck.pipeline.jobs import job

with job(snakemake.log, snakemake.output):
    params = snakemake.params
    draw_figures(params.module, snakemake.input, snakemake.output, params.simulated)
