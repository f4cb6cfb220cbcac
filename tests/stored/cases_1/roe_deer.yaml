# Roe deer, Capreolus capreolus: Plard et al. (2015), as used by Tuljapurkar et al. (2020).
# Rates are linear in body mass (kg) as [intercept, slope]; chances are on the logit scale.
format_version: 1
stand_in: null
mass: {lower: 0.9, upper: 44, classes: 200}
birth_classes: [1, 75, 200]
least_variance: 0.001 # replaces a growth variance of 0 or less
age_groups: # the last holds from then on
  - years: 1
    survival: [1.42959, 0.06384]
    growth_mean: [10.52787, 0.68205]
    growth_variance: [1.54171, 0.11441]
  - years: 6
    survival: [0.96066, 0.06384]
    growth_mean: [7.94489, 0.68205]
    growth_variance: [-0.42953, 0.11441]
    breeding: [-4.1559, 0.1828]
    recruitment: [-2.09521, 0.13401]
  - years: 4
    survival: [-0.64143, 0.06384]
    growth_mean: [7.31823, 0.68205]
    growth_variance: [0.10896, 0.11441]
    breeding: [-4.9230, 0.1828]
    recruitment: [-2.25952, 0.13401]
  - years: 1
    survival: [-1.40378, 0.06384]
    growth_mean: [8.05857, 0.68205]
    growth_variance: [-0.30878, 0.11441]
    breeding: [-5.3588, 0.1828]
    recruitment: [-2.28327, 0.13401]
