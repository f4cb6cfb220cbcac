# Each key names a function that draws. pipeline/contents.py explains the fields.

rotifers:
  module: figures
  tables: [lives_distributions, lives_moments, lives_groups, lives_explained, lives_lags,
    lives_patterns]
  files: [rotifers]
  title: Rotifers vary more than a life table predicts, partly because some stop laying early
  caption: >-
    Female rotifers in the laboratory, beside a life table fitted to them (data of Hernández et al.
    2020). "Luck" is what that life table predicts for identical females, and a clutch is a day's
    offspring. (A) Lifespan. A life table returns the lifespans that it was fitted to, so this is no
    test. (B) Raw LRO. (C) Its variance, with clutches that always have their mean size, vary as
    observed, or are Poisson. The last two rows add a life table for each age of the mother, or a
    post-reproductive stage, which a female enters at random and in which she lives on without
    laying. (D) Raw LRO by the age of the mother. (E) The correlation between a female's residual
    clutches on two days. A residual is the clutch minus the mean for females of her age that also
    survive, or also die. Lifelong differences would give the same correlation at every lag. The
    simulated females are identical and have a post-reproductive stage, but their analysis ignores
    that stage, as that of the black curve does. (F) The share of the variance in raw LRO that
    lifelong differences in fecundity would explain if the correlation at lags of 3 days or more
    lasted for life. It goes on fading, so these are upper limits. Lines in C, E and F are 95%
    intervals.
  finding: >-
    The variance in raw LRO is
    {lives_moments.variance[organism=rotifers;outcome=lro_raw;basis=records]:.1f} offspring², where
    a life table predicts
    {lives_moments.variance[organism=rotifers;outcome=lro_raw;basis=observed_clutches]:.1f}. If
    identical females can stop laying at a random age and live on, the prediction rises to
    {lives_moments.variance[organism=rotifers;outcome=lro_raw;basis=post_reproductive]:.1f}. A
    female that lays more than usual on one day tends to do so on the next, but the correlation
    fades: it is {lives_lags.correlation[organism=rotifers;basis=records;lag=1]:.2f} after one day
    and {lives_lags.correlation[organism=rotifers;basis=records;lag=6]:.2f} after six. If what
    remains of it among laying females lasted for life, it would explain
    {lives_patterns.trait_share[organism=rotifers;basis=post_reproductive]:.0%} of the variance. The
    mother's age, which also acts on lifespan, explains
    {lives_explained.share[organism=rotifers;outcome=lro_raw]:.0%}.
  new: true

duckweed:
  module: figures
  tables: [lives_distributions, lives_moments, lives_groups, lives_explained, lives_lags]
  files: [duckweed]
  title: Duckweed varies less than a life table predicts, as it buds at regular intervals
  caption: >-
    Duckweed fronds in the laboratory, beside a life table fitted to them (data of Barks et al.
    2018). "Luck" is what that life table predicts for identical fronds. A clutch is a day's
    offspring, and a life ends with its last offspring. (A) Lifespan. A life table returns the
    lifespans that it was fitted to, so this is no test. (B) Raw LRO. (C) Its variance, with
    clutches that always have their mean size, vary as observed, or are Poisson. The last row has a
    life table for each strain. (D) Raw LRO by strain. (E) The correlation between a frond's
    residual clutches on two days. A residual is the clutch minus the mean for fronds of its age
    that also survive, or also die. Lines in C and E are 95% intervals.
  finding: >-
    The variance in raw LRO is only
    {lives_moments.variance[organism=duckweed;outcome=lro_raw;basis=records]:.1f} offspring², where
    a life table predicts
    {lives_moments.variance[organism=duckweed;outcome=lro_raw;basis=observed_clutches]:.1f}. The
    life table assumes that each day's clutch is independent of the last, but a frond that has
    budded tends to pause, and to bud again three days later: the correlations at 1, 2 and 3 days
    are {lives_lags.correlation[organism=duckweed;basis=records;lag=1]:.2f},
    {lives_lags.correlation[organism=duckweed;basis=records;lag=2]:.2f} and
    {lives_lags.correlation[organism=duckweed;basis=records;lag=3]:.2f}. With such a rhythm, the
    correlations cannot reveal lifelong differences among fronds. Those do exist: strain explains
    {lives_explained.share[organism=duckweed;outcome=lro_raw]:.0%} of the variance.
  new: true

aquilegia:
  module: figures
  tables: [lives_distributions, lives_moments]
  files: [aquilegia]
  title: Aquilegia recruits die sooner than a stage-structured model predicts
  caption: >-
    Recruits of Aquilegia in the field, beside a model of four stages that was fitted to plants of
    all ages and years (data of Milligan, Stubben and Strand). "Luck" is what that model predicts.
    Lives that outlasted the study are right-censored, and the model's lives are censored at the
    same ages. (A) The share of recruits that were seen for at least so many years. The log scale
    cannot show a share of zero. (B) The share that ever fruited. Recruits may fare worse because
    they are the weakest plants of their stage, or because they met the worst years; these records
    cannot tell which.
  finding: >-
    Of {lives_moments.lives[organism=aquilegia;outcome=lro_raw;basis=records]:d} recruits, fewer
    survived beyond their second year, and fewer fruited, than the model expects. So few fruited
    that the records say little about the variance in their success.
  new: true

shearwaters:
  module: missed_figures
  tables: [missed_luck, missed_rates, missed_survivorship]
  files: [shearwaters]
  title: Ignoring missed shearwaters hides most of the variance in their lifespan
  caption: >-
    Richdale's sooty shearwaters, as breeders and non-breeders (data through Scofield and Gimenez).
    Lives start as non-breeders. The seven occasions are unevenly spaced years that the source takes
    as equal steps, so times are in occasions. If perfect detection is assumed, a bird dies when it
    is last seen, and keeps its stage across a gap. (A) Survivorship; beyond six occasions it rests
    on constant rates. (B) The variance in lifespan. (C) Our maximum-likelihood rates, and the
    medians of the posterior that Gimenez's workshop publishes for the same birds, if that file is
    there. Lines are 95% intervals.
  finding: >-
    A living breeder has only a
    {missed_rates.estimate[organism=shearwaters;basis=recapture;rate=detection;level=breeder]:.0%}
    chance of being seen on each occasion. A capture-recapture model allows for that, and gives a
    variance in lifespan of
    {missed_luck.estimate[organism=shearwaters;basis=recapture;measure=lifespan_var]:.1f} occasions²
    (95% interval {missed_luck.low[organism=shearwaters;basis=recapture;measure=lifespan_var]:.1f}
    to {missed_luck.high[organism=shearwaters;basis=recapture;measure=lifespan_var]:.1f}). Assuming
    perfect detection gives
    {missed_luck.estimate[organism=shearwaters;basis=always_seen;measure=lifespan_var]:.1f}, and so
    misses
    {missed_luck.share_missed[organism=shearwaters;basis=always_seen;measure=lifespan_var]:.0%} of
    it. Both assume that survival does not fall with age.
  new: true

dippers:
  module: missed_figures
  tables: [missed_luck, missed_rates, missed_survivorship]
  files: [dippers]
  title: Dippers are seldom missed, so ignoring that hides little of the variance in lifespan
  caption: >-
    Adult dippers of both sexes over seven years (data of Lebreton et al. 1992). Lives are counted
    from marking. If perfect detection is assumed, a bird dies when it is last seen. (A)
    Survivorship. (B) The variance in lifespan, with 95% intervals.
  finding: >-
    A living dipper has a
    {missed_rates.estimate[organism=dippers;basis=recapture;rate=detection]:.0%} chance of being
    seen each year. A capture-recapture model allows for that, and gives a variance in lifespan of
    {missed_luck.estimate[organism=dippers;basis=recapture;measure=lifespan_var]:.1f} years².
    Assuming perfect detection gives
    {missed_luck.estimate[organism=dippers;basis=always_seen;measure=lifespan_var]:.1f}, which is
    {missed_luck.share_missed[organism=dippers;basis=always_seen;measure=lifespan_var]:.0%} less.
  new: true
