# What the front page says of this study. docs/papers.md explains the keys.
question: >-
  Are the most successful individuals better than the rest, or only luckier?
headlines:
  - figure: fig4
    title: Luck can outweigh quality
    sentence: >-
      In a model of kittiwakes, wide differences in quality explain
      {kittiwake.trait_share[setup=capped;outcome=lro_raw]:.0%} of the variance in raw LRO and
      {kittiwake.trait_share[setup=capped;outcome=lifespan]:.0%} of that in lifespan. The rest is luck.
    assumes: >-
      The probability of breeding is capped at 1 in the best birds. The paper has no cap, which
      gives {kittiwake.trait_share[setup=published;outcome=lro_raw]:.0%} and
      {kittiwake.trait_share[setup=published;outcome=lifespan]:.0%}.
    bars:
      Raw LRO: "{kittiwake.trait_share[setup=capped;outcome=lro_raw]:.0%}"
      Lifespan: "{kittiwake.trait_share[setup=capped;outcome=lifespan]:.0%}"
