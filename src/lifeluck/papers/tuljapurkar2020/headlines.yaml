# What the front page says of this study. docs/papers.md explains the keys.
question: >-
  What is the exact chance of each number of offspring in a lifetime, and how much do the mean and
  variance hide?
headlines:
  - figure: fig2
    title: A few have nearly all the offspring
    sentence: >-
      Of eastern hemlocks, {hemlock_summary.value[measure=p_zero]:.1%} have no offspring, and the
      luckiest 1% have {hemlock_summary.value[measure=top1_share]:.1%} of them all.
    bars:
      Have none: "{hemlock_summary.value[measure=p_zero]:.1%}"
      From the top 1%: "{hemlock_summary.value[measure=top1_share]:.1%}"
