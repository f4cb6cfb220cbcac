# Each key names a module and its parameter file. pipeline/contents.py explains the fields.

observed_lives:
  tables:
    lives_distributions: >-
      The share of lives with each lifespan and each raw LRO: observed, and expected under luck
      alone with the observed clutches of each stage and with Poisson ones.
    lives_moments: >-
      The mean and variance of lifespan and raw LRO: in the records, with a 95% interval of the
      variance; under three clutch laws; and with a model for each known group.
    lives_groups: The same moments for each age of the mother, and for each strain.
    lives_explained: >-
      The share of the observed variance that lies among the known groups, less what chance would
      put there (adjusted R²), and the p of a one-way analysis of variance.
    lives_tests: >-
      The test for lasting differences in fecundity, among time steps that agree in stage and in
      what `within` names. Where p_regular is small, the shares are underestimates.
    lives_lags: >-
      The correlation of an individual's residual offspring at each lag: in the records; for
      rotifers also given a post-reproductive stage, and in simulated identical females that have one.
    lives_patterns: Whether each of those resemblances lasts, and the share of variance it would explain.
    lives_records: Where the records went, and where they contradict the model.
  random: true
  partial: true

missed_animals:
  tables:
    missed_luck: >-
      The mean and variance of lifespan, with 95% intervals: from a capture-recapture fit, from
      taking the same birds as always seen, and from the published posterior.
    missed_rates: Survival, moves and detection, from our fit and from the published posterior.
    missed_survivorship: The share that is still alive after each time step, with and without detection.
  random: true
  partial: true
