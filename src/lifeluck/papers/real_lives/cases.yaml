# Each key names a module and its parameter file. pipeline/contents.py explains the fields.

observed_lives:
  tables:
    lives_distributions: >-
      The share of lives with each lifespan and each raw LRO: observed, and expected under luck
      alone with the observed clutches of each stage and with Poisson ones.
    lives_moments: >-
      The mean and variance of lifespan and raw LRO: in the records, with a 95% interval of the
      variance; with fixed, observed and Poisson clutches; and with a model for each known group.
    lives_groups: The same moments for each age of the mother, and for each strain.
    lives_explained: >-
      The share of the observed variance that lies among the known groups, less what chance would
      put there (adjusted R²), and the p of a one-way analysis of variance.
    lives_tests: >-
      The test for lifelong differences in fecundity. It compares clutches of the same stage that
      also agree in the columns that `within` names. Where `p_regular` is small, breeding is more
      regular than chance, and the shares are underestimates.
    lives_lags: >-
      The correlation of an individual's residual offspring at each lag: in the records; for
      rotifers also given a post-reproductive stage, and in simulated identical females that have one.
    lives_patterns: Whether each correlation of lives_lags lasts, and the variance it would explain.
    lives_records: Counts of the records that were used or left out, and the warnings of each fit.
  random: true
  partial: true

missed_animals:
  tables:
    missed_luck: >-
      The mean and variance of lifespan, with 95% intervals: from a capture-recapture fit, from
      assuming perfect detection of the same birds, and from the published posterior.
    missed_rates: Survival, stage transitions and detection, as we fit them and as published.
    missed_survivorship: >-
      The share still alive after each time step, with imperfect or perfect detection.
  random: true
  partial: true
