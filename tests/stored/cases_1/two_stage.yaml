# The two-stage models of Snyder & Ellner (2018). The paper does not print its axis ranges.
format_version: 1
stand_in: null
cv: 0.3 # of the trait that varies
surfaces: # two axes as [from, to], the trait that varies, and the other parameters
  fig1: {trait: F, axes: {L: [1, 20], s: [0.05, 0.9]}, fixed: {F: 2}}
  fig2: {trait: F, axes: {b: [0.02, 0.5], s: [0.05, 0.95]}, fixed: {F: 2, d: 0.5}}
  figS2: {trait: L, axes: {F: [0.5, 20], s: [0.05, 0.9]}, fixed: {L: 20}}
  figS3: {trait: s, axes: {L: [1, 20], F: [0.5, 20]}, fixed: {s: 0.8}}
  figS4: {trait: b, axes: {F: [0.5, 20], s: [0.05, 0.9]}, fixed: {b: 0.8, d: 0.5}}
winners: {mean: 5, sd: 1, lifespan: 10, max_count: 200} # Figure 3: the trait is mean clutch size
selection: {juvenile_survival: 0.4, population_sizes: [50, 200, 1000], individuals: 2000000}
four_term_check: {parameter_sets: 100, individuals: 100000} # the paper simulates 500,000
