"""Regressions among species that allow for their phylogeny."""

from lifeluck.pipeline.jobs import job

with job(snakemake.log, snakemake.output):
    from lifeluck.base.tidy import read_table, write_table
    from lifeluck.comparative.phylogenetic_regression import matched_species, phylogenetic
    from lifeluck.comparative.phylogeny import read_tree

    luck, tree = read_table(snakemake.input.luck), read_tree(snakemake.input.tree[0])
    write_table(phylogenetic(luck, tree), snakemake.output.phylogenetic)
    write_table(matched_species(luck, tree), snakemake.output.phylogenetic_species)
