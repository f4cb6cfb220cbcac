# Each key names a function that draws. pipeline/contents.py explains the fields.

fig1:
  module: figures
  tables: [human_summary, human_distribution]
  title: How many children a woman has
  caption: >-
    Raw lifetime reproductive output (LRO) in women, from the life table named in the figure. A
    warning above the figure marks a stand-in for the paper's table. (A) The exact distribution. The
    vertical line is its mean, and the band reaches one standard deviation (s.d.) to each side, or
    to zero. (B) The Gram-Charlier approximation, which uses only the mean, variance and third
    central moment.
  finding: >-
    In a stand-in life table ({human_summary.population}), {human_summary.value[measure=p_zero]:.0%}
    of newborn girls leave no offspring. The mean of {human_summary.value[measure=mean]:.2f}
    offspring hides that peak at zero, and so does an approximation from three moments.

fig2:
  module: figures
  tables: [hemlock_summary, hemlock_distribution]
  title: Almost no hemlock ever reproduces
  caption: >-
    The exact distribution of raw LRO in eastern hemlock, *Tsuga canadensis*, on a log scale, up to
    the count that only one seedling in 10,000 exceeds. The vertical line is the mean, and the band
    reaches one standard deviation (s.d.) to each side, or to zero.
  finding: >-
    Of all seedlings, {hemlock_summary.value[measure=p_zero]:.1%} leave no offspring, and the most
    successful 1% leave {hemlock_summary.value[measure=top1_share]:.1%} of all offspring. So the
    mean of {hemlock_summary.value[measure=mean]:.2f} and the standard deviation of
    {hemlock_summary.value[measure=sd]:.2f} describe almost no tree.

fig3:
  module: figures
  tables: [roe_deer_distribution, roe_deer_birth_sizes]
  title: A heavy start changes a roe deer's prospects
  caption: >-
    Roe deer, *Capreolus capreolus*. (A) The exact distribution of raw LRO for yearlings of the
    lightest, a middling and the heaviest of the model's 200 classes of body mass, as in the paper.
    The lightest and the heaviest lie far outside the range of real yearlings, which the paper gives
    as classes 40 to 100. (B) The probability of no offspring in every class, with that range
    shaded.
  finding: >-
    Over the range of real yearlings, the probability of leaving no offspring falls from
    {roe_deer_birth_sizes.p_zero[birth_class=40]:.0%} at
    {roe_deer_birth_sizes.mass[birth_class=40]:.0f} kg to
    {roe_deer_birth_sizes.p_zero[birth_class=100]:.0%} at
    {roe_deer_birth_sizes.mass[birth_class=100]:.0f} kg.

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
    Luck alone makes reproduction very unequal. The Gini index, which is 0 if all have equally many
    offspring and 1 if one has them all, is {hemlock_summary.value[measure=gini]:.3f} in hemlock and
    {roe_deer_summary.value[birth_class=75;measure=gini]:.3f} among roe deer that had the same mass
    as yearlings.
