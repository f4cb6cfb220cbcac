# What the front page says of this study. docs/papers.md explains the keys.
question: >-
  Do real lives vary as much as luck alone predicts, and no more?
headlines:
  - figure: rotifers
    title: Real rotifers vary more than luck alone predicts
    sentence: >-
      In laboratory rotifers, the variance in raw LRO is
      {lives_moments.variance[organism=rotifers;outcome=lro_raw;basis=records]:.1f} offspring². The
      age of a female's mother explains
      {lives_explained.share[organism=rotifers;outcome=lro_raw]:.0%} of it.
    against_null: >-
      Identical females that stop laying at a random age would have a variance of
      {lives_moments.variance[organism=rotifers;outcome=lro_raw;basis=post_reproductive]:.1f}, and
      their mothers' ages would explain none of it.
    bars:
      Observed: "{lives_moments.variance[organism=rotifers;outcome=lro_raw;basis=records]:.1f}"
      Luck alone: >-
        {lives_moments.variance[organism=rotifers;outcome=lro_raw;basis=post_reproductive]:.1f}
  - figure: shearwaters
    title: Imperfect detection hides luck
    sentence: >-
      Assuming that every living shearwater is seen hides
      {missed_luck.share_missed[organism=shearwaters;basis=always_seen;measure=lifespan_var]:.0%} of
      the variance in their lifespan that a capture-recapture model with constant rates finds.
    assumes: Survival and detection do not change with age or year.
