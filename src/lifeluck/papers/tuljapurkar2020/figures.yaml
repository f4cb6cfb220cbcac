# Each key names a function that draws. pipeline/contents.py explains the fields.

fig1:
  module: figures
  tables: [human_summary, human_distribution]
  title: How many children a woman has
  caption: >-
    Raw lifetime reproductive output (LRO) in women, from the life table named in the figure; a
    warning above it marks a stand-in for the paper's. (A) The exact distribution, with its mean and
    one standard deviation to each side. (B) The Gram-Charlier approximation, which uses only the
    mean, variance and third central moment.
  finding: >-
    In the stand-in ({human_summary.population}), {human_summary.value[measure=p_zero]:.0%} of
    newborns leave no offspring, which the mean of {human_summary.value[measure=mean]:.1f} does not
    show.

fig2:
  module: figures
  tables: [hemlock_summary, hemlock_distribution]
  title: Almost no hemlock ever reproduces
  caption: >-
    The exact distribution of raw LRO in eastern hemlock, *Tsuga canadensis*, on a log scale, up to
    the count that only one seedling in 10,000 exceeds. The bar reaches one standard deviation to
    each side of the mean, and stops at zero; its height means nothing.
  finding: >-
    {hemlock_summary.value[measure=p_zero]:.1%} of seedlings leave no offspring, so the mean of
    {hemlock_summary.value[measure=mean]:.2f} and the standard deviation of
    {hemlock_summary.value[measure=sd]:.1f} describe almost no tree.

fig3:
  module: figures
  tables: [roe_deer_distribution, roe_deer_birth_sizes]
  title: A heavy start changes a roe deer's prospects
  caption: >-
    The exact distribution of raw LRO in roe deer, *Capreolus capreolus*, for yearlings of the
    lightest, a middling and the heaviest class of body mass.
  finding: >-
    The probability of leaving no offspring falls from
    {roe_deer_birth_sizes.p_zero[birth_class=1]:.0%} in the lightest class to
    {roe_deer_birth_sizes.p_zero[birth_class=75]:.0%} in class 75 and
    {roe_deer_birth_sizes.p_zero[birth_class=200]:.0%} in the heaviest.

fig4:
  module: figures
  tables: [human_summary, human_distribution, hemlock_summary, hemlock_distribution,
    roe_deer_summary, roe_deer_distribution]
  title: How unequal reproduction is
  caption: >-
    Lorenz curves of raw LRO: the share of all offspring left by the least successful share of a
    cohort. The diagonal is equality, and the Gini index is twice the shaded area. (A) Women. (B)
    Eastern hemlock. (C) Roe deer of middling mass as yearlings. A stand-in for the paper's inputs
    is marked.
  finding: >-
    Luck alone gives a Gini index of {hemlock_summary.value[measure=gini]:.3f} in hemlock and
    {roe_deer_summary.value[birth_class=75;measure=gini]:.2f} in roe deer of one size.
