# What the front page says of this study. docs/papers.md explains the keys.
question: >-
  Do real lives vary as much as luck alone predicts, and no more?
headlines:
  - figure: rotifers
    title: A mother's age adds to luck
    sentence: >-
      In laboratory rotifers, the mother's age explains
      {lives_explained.share[organism=rotifers;outcome=lro_raw]:.0%} of the variance in raw LRO.
      That variance is {lives_moments.variance[organism=rotifers;outcome=lro_raw;basis=records]:.1f}.
    against_null: >-
      Identical females that stop laying at random would give a variance of
      {lives_moments.variance[organism=rotifers;outcome=lro_raw;basis=post_reproductive]:.1f}, and
      groups that explain nothing.
    bars:
      Observed: "{lives_moments.variance[organism=rotifers;outcome=lro_raw;basis=records]:.1f}"
      Luck alone: >-
        {lives_moments.variance[organism=rotifers;outcome=lro_raw;basis=post_reproductive]:.1f}
  - figure: shearwaters
    title: Missed animals hide luck
    sentence: >-
      Taking shearwaters as always seen hides
      {missed_luck.share_missed[organism=shearwaters;basis=always_seen;measure=lifespan_var]:.0%} of
      the variance in their lifespan that a capture-recapture model with constant rates finds.
    assumes: Rates that do not change with age or year.
