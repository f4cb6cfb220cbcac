# Each key names a function that draws. pipeline/contents.py explains the fields.

rotifers:
  module: figures
  tables: [lives_distributions, lives_moments, lives_groups]
  files: [rotifers]
  title: Rotifers differ by more than luck
  caption: >-
    Female rotifers in the laboratory, beside a life table fitted to them (data of Hernández et al.
    2020). A clutch is a day's offspring. (A) A life table returns the lifespans that it was fitted
    to, so this is no test. (B) Raw LRO. (C) Its variance, with a 95% interval for the observed one;
    the last bar has a life table for each age of the mother. (D) Those four groups.
  finding: >-
    The variance in raw LRO is
    {lives_moments.variance[organism=rotifers;outcome=lro_raw;basis=records]:.0f}, where luck alone
    gives {lives_moments.variance[organism=rotifers;outcome=lro_raw;basis=observed_clutches]:.0f}.
    The mother's age explains {lives_explained.share[organism=rotifers;outcome=lro_raw]:.0%} of it.
    Even among daughters of like mothers, females differ in fecundity for life (p =
    {lives_tests.p[organism=rotifers;within=fate mother_age]:.3f}).
  new: true

duckweed:
  module: figures
  tables: [lives_distributions, lives_moments, lives_groups]
  files: [duckweed]
  title: Duckweed is more regular than luck
  caption: >-
    Duckweed fronds in the laboratory, beside a life table fitted to them (data of Barks et al.
    2018). A clutch is a day's offspring, and a life ends at its last one. (A) A life table returns
    the lifespans that it was fitted to, so this is no test. (B) Raw LRO. (C) Its variance, with a
    95% interval for the observed one; the last bar has a life table for each strain. (D) The
    strains.
  finding: >-
    The variance in raw LRO is only
    {lives_moments.variance[organism=duckweed;outcome=lro_raw;basis=records]:.1f}, where luck alone
    gives {lives_moments.variance[organism=duckweed;outcome=lro_raw;basis=observed_clutches]:.1f},
    or {lives_moments.variance[organism=duckweed;outcome=lro_raw;basis=poisson_clutches]:.1f} with
    Poisson clutches: a frond's good days go with poor ones (p =
    {lives_tests.p_regular[organism=duckweed;within=fate]:.3f}). That hides lasting differences from
    the test, though strain explains {lives_explained.share[organism=duckweed;outcome=lro_raw]:.0%}
    of the variance.
  new: true

aquilegia:
  module: figures
  tables: [lives_distributions, lives_moments, lives_groups]
  files: [aquilegia]
  title: Aquilegia recruits fare worse than one model of all years predicts
  caption: >-
    Recruits of Aquilegia in the field, beside a model of four stages that was fitted to plants of
    all ages and years (data of Milligan, Stubben and Strand). Either could make the gap: recruits
    may be the weakest of their stage, or have met the worst years. Fruits stand for offspring.
    Where the study cut lives short, the model's are cut likewise. (A) Lifespan and (B) raw LRO, on
    logarithmic axes. (C) The variance in raw LRO. The 95% interval of the observed one rests on the
    few recruits that fruited, and is probably too narrow.
  finding: >-
    Of {lives_moments.lives[organism=aquilegia;outcome=lro_raw;basis=records]:d} recruits,
    {lives_distributions.observed[organism=aquilegia;outcome=lro_raw;value=0]:.1%} never fruited,
    where the model expects
    {lives_distributions.expected[organism=aquilegia;outcome=lro_raw;value=0]:.1%}. Plants differ in
    fecundity for life (p = {lives_tests.p[organism=aquilegia;within=fate year]:.2f}), but that
    explains only {lives_tests.trait_share[organism=aquilegia;within=fate year]:.1%} of the model's
    variance in raw LRO.
  new: true
