# A synthetic shrub in place of Artemisia ordosica. Height is in cm.
# The coefficients of Li et al. (2011), used by Snyder & Ellner (2016), are not available. None of
# these is published: they were tuned to numbers in that paper, so agreement with it means
# nothing. If you hold the real ones, copy this file, enter them, set stand_in to null and name
# the copy under `cases` in config.yaml. Pairs are [intercept, slope].
format_version: 1
stand_in: synthetic shrub
height: {lower: 0, upper: 100, bins: 100}
birth: {mean: 8, sd: 2.5}
survival: {most: 0.964, logit: [-1.535, 0.125]}
growth: {mean: [8.678, 0.749], sd: 5.53}
flowering: {logit: [-7.5, 0.16666666666666667]}
seedlings_if_flowering: {log: [-2.135, 0.04]}
lucky: {size: 40, count: 5, cap: 30} # the count is of seedlings
ages: 40
