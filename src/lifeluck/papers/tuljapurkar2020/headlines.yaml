# What the front page says of this study. docs/papers.md explains the keys.
question: >-
  What is the exact chance of each number of offspring in a lifetime, and how much do the mean and
  variance hide?
headlines:
  - figure: fig2
    title: A few trees have nearly all the offspring
    sentence: >-
      Of eastern hemlock seedlings, {hemlock_summary.value[measure=p_zero]:.1%} leave no offspring,
      and the most successful 1% leave {hemlock_summary.value[measure=top1_share]:.1%} of all offspring.
    assumes: All seedlings have the same prospects, and clutches are Poisson.
    bars:
      Seedlings with no offspring: "{hemlock_summary.value[measure=p_zero]:.1%}"
      Offspring from the top 1%: "{hemlock_summary.value[measure=top1_share]:.1%}"
