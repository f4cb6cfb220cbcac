# What the front page says of this study. docs/papers.md explains the keys.
question: >-
  Do real lives vary as much as luck alone predicts, and no more?
headlines:
  - figure: rotifers
    title: Real lives can be more than luck
    sentence: >-
      In records of laboratory rotifers, lasting differences in fecundity explain
      {lives_tests.trait_share[organism=rotifers;within=fate]:.0%} of the variance in raw LRO. The
      mother's age explains {lives_explained.share[organism=rotifers;outcome=lro_raw]:.0%}.
    bars:
      Fecundity: "{lives_tests.trait_share[organism=rotifers;within=fate]:.0%}"
      Mother's age: "{lives_explained.share[organism=rotifers;outcome=lro_raw]:.0%}"
