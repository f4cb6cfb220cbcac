# Dacrydium elatum: four seedling stages, then an IPM in diameter (cm).
# The coefficients of Zuidema et al. (2010), used by Snyder & Ellner (2016), are not available.
# These stand in for them: they are fitted to, or chosen to resemble, the matrix of Chien et al.
# (2008) for the same population. If you hold the real ones, copy this file, enter them, set
# stand_in to null and name the copy under `cases` in config.yaml.
format_version: 1
stand_in: stand-in model
source: COMPADRE_v.6.23.5.0
model_id: 247550 # gives the seedling stages
seedlings: null # or your own 5 rows x 4 columns: to stages 1-4 and to sapling, from stages 1-4
seedling_sizes: [0.2, 0.4, 0.6, 0.8] # where they are plotted
diameter: {lower: 1, upper: 125, bins: 700} # the mesh of the authors' later scripts
nodes: 7
survival: {sizes: [1, 10, 45, 50], values: [0.95, 0.987, 0.987, 0.97]} # 0.987 is published
growth: {a: 45.3, b: 32.8, c: 1.73, sd: 0.028} # increment b c x^(c-1) / (b + x^c / a)^2
flowering: {from_size: 10, logit: [-4.02, 0.187]}
seedlings_if_flowering: 1.83
lucky: {size: 20, count: 20, cap: 35} # the count is of flowering years
ages: 300
