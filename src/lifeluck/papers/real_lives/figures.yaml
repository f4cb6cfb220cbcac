# Each key names a function that draws. pipeline/contents.py explains the fields.

rotifers:
  module: figures
  tables: [lives_distributions, lives_moments, lives_groups, lives_explained, lives_lags,
    lives_patterns]
  files: [rotifers]
  title: Rotifers vary more than a life table predicts, partly by when they stop laying
  caption: >-
    Female rotifers in the laboratory, beside a life table fitted to them (data of Hernández et al.
    2020). A clutch is a day's offspring. (A) A life table returns the lifespans that it was fitted
    to, so this is no test. (B) Raw LRO. (C) Its variance. The known groups are the mother's ages,
    with a life table each. The last row lets a female stop laying at random, and live on. (D) The
    four groups. (E) The correlation of a female's offspring on two days, less those usual for her
    age and next fate. A lifelong difference would keep it level. The simulated females come from
    the last model of C, and are tested as the observed ones are. (F) The share of the variance that
    the resemblance at lags of 3 days or more would explain if it lasted; as it goes on fading,
    these are upper limits. Lines are 95% intervals, except in D.
  finding: >-
    The variance in raw LRO is
    {lives_moments.variance[organism=rotifers;outcome=lro_raw;basis=records]:.1f}, where a life table
    gives {lives_moments.variance[organism=rotifers;outcome=lro_raw;basis=observed_clutches]:.1f}.
    Letting identical females stop laying at random raises that to
    {lives_moments.variance[organism=rotifers;outcome=lro_raw;basis=post_reproductive]:.1f}. A
    female's days resemble each other, but that fades: the correlation is
    {lives_lags.correlation[organism=rotifers;basis=records;lag=1]:.2f} after one day and
    {lives_lags.correlation[organism=rotifers;basis=records;lag=6]:.2f} after six. Among laying
    females, lasting differences in fecundity could explain about
    {lives_patterns.trait_share[organism=rotifers;basis=post_reproductive]:.0%} of the variance. The
    mother's age, which also acts on lifespan, explains
    {lives_explained.share[organism=rotifers;outcome=lro_raw]:.0%}.
  new: true

duckweed:
  module: figures
  tables: [lives_distributions, lives_moments, lives_groups, lives_explained, lives_lags]
  files: [duckweed]
  title: Duckweed buds in a rhythm that a life table lacks
  caption: >-
    Duckweed fronds in the laboratory, beside a life table fitted to them (data of Barks et al.
    2018). A clutch is a day's offspring, and a life ends at its last one. (A) A life table returns
    the lifespans that it was fitted to, so this is no test. (B) Raw LRO. (C) Its variance. The
    known groups are the strains, with a life table each. (D) The strains. (E) The correlation of a
    frond's offspring on two days, less those usual for its age and next fate. Lines in C and E are
    95% intervals.
  finding: >-
    The variance in raw LRO is only
    {lives_moments.variance[organism=duckweed;outcome=lro_raw;basis=records]:.1f}, where a life table
    gives {lives_moments.variance[organism=duckweed;outcome=lro_raw;basis=observed_clutches]:.1f}.
    The life table takes days as independent, but a frond that has budded tends to pause, and to bud
    again three days later: the correlations at 1, 2 and 3 days are
    {lives_lags.correlation[organism=duckweed;basis=records;lag=1]:.2f},
    {lives_lags.correlation[organism=duckweed;basis=records;lag=2]:.2f} and
    {lives_lags.correlation[organism=duckweed;basis=records;lag=3]:.2f}. That rhythm hides lasting
    differences from the test, though strain explains
    {lives_explained.share[organism=duckweed;outcome=lro_raw]:.0%} of the variance.
  new: true

aquilegia:
  module: figures
  tables: [lives_distributions, lives_moments]
  files: [aquilegia]
  title: Aquilegia recruits die sooner than a model of all plants predicts
  caption: >-
    Recruits of Aquilegia in the field, beside a model of four stages that was fitted to plants of
    all ages and years (data of Milligan, Stubben and Strand). Where the study cut lives short, the
    model's are cut likewise. (A) The share of recruits that were seen for at least so many years.
    (B) The share that ever fruited. Recruits may fare worse because they are the weakest plants of
    their stage, or because they met the worst years; these records cannot tell which.
  finding: >-
    Of {lives_moments.lives[organism=aquilegia;outcome=lro_raw;basis=records]:d} recruits, fewer
    lived on and fruited than the model expects. So few fruited that the records say little about
    the variance in their success.
  new: true

shearwaters:
  module: missed_figures
  tables: [missed_luck, missed_rates, missed_survivorship]
  files: [shearwaters]
  title: Missed shearwaters hide most of the luck in lifespan
  caption: >-
    Richdale's sooty shearwaters, as breeders and non-breeders (data through Scofield and Gimenez).
    Lives start as non-breeders. The seven occasions are unevenly spaced years that the source takes
    as equal steps, so times are in occasions. Taken as always seen, a bird dies when it is last
    seen, and keeps its stage across a gap. (A) Survivorship; beyond six occasions it rests on
    constant rates. (B) The variance in lifespan. (C) Our maximum-likelihood rates, and the medians
    of the posterior that Gimenez's workshop publishes for the same birds, if that file is there.
    Lines are 95% intervals.
  finding: >-
    A breeder is seen at only
    {missed_rates.estimate[organism=shearwaters;basis=recapture;rate=detection;level=breeder]:.0%} of
    occasions. Allowing for that, the variance in lifespan is
    {missed_luck.estimate[organism=shearwaters;basis=recapture;measure=lifespan_var]:.0f} (95% interval
    {missed_luck.low[organism=shearwaters;basis=recapture;measure=lifespan_var]:.0f} to
    {missed_luck.high[organism=shearwaters;basis=recapture;measure=lifespan_var]:.0f}). Taking the
    birds as always seen gives
    {missed_luck.estimate[organism=shearwaters;basis=always_seen;measure=lifespan_var]:.0f}, and so
    misses
    {missed_luck.share_missed[organism=shearwaters;basis=always_seen;measure=lifespan_var]:.0%} of
    it. Both assume that survival does not fall with age.
  new: true

dippers:
  module: missed_figures
  tables: [missed_luck, missed_rates, missed_survivorship]
  files: [dippers]
  title: Dippers are seldom missed, and little luck is hidden
  caption: >-
    Adult dippers of both sexes over seven years (data of Lebreton et al. 1992). Lives are counted
    from marking. Taken as always seen, a bird dies when it is last seen. (A) Survivorship. (B) The
    variance in lifespan, with 95% intervals.
  finding: >-
    A dipper is seen in
    {missed_rates.estimate[organism=dippers;basis=recapture;rate=detection]:.0%} of years. Allowing
    for that, the variance in lifespan is
    {missed_luck.estimate[organism=dippers;basis=recapture;measure=lifespan_var]:.1f}. Taking the
    birds as always seen gives
    {missed_luck.estimate[organism=dippers;basis=always_seen;measure=lifespan_var]:.1f}, which is
    {missed_luck.share_missed[organism=dippers;basis=always_seen;measure=lifespan_var]:.0%} less.
  new: true
