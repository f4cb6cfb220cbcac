# Each key names a function that draws. pipeline/contents.py explains the fields.

fig2:
  module: dacrydium_figures
  tables: [dacrydium_summary, dacrydium_by_size]
  title: The life cycle of a slow tree
  caption: >-
    *Dacrydium elatum*, or the stand-in named above the figure. (A) Annual survival, and a
    survivor's probability of flowering, by trunk diameter. (B) Mean and standard deviation of the
    number of years in which a tree will still flower. (C) The stable size distribution, on a log
    scale. (D) The share of that population's seedlings that comes from parents of each size.
  finding: >-
    In the stand-in for *Dacrydium*, trees of {dacrydium_summary.value[measure=lucky_size]:g} cm or
    more are {dacrydium_summary.value[measure=large_share_of_population]:.0%} of the population and
    bear {dacrydium_summary.value[measure=large_share_of_parents]:.0%} of its seedlings.

fig3:
  module: artemisia_figures
  tables: [artemisia_summary, artemisia_by_size]
  title: The life cycle of a shrub
  caption: >-
    *Artemisia ordosica*, or the stand-in named above the figure. (A) Annual survival and mean
    number of seedlings, by height. (B) Mean and standard deviation of the number of seedlings that
    a shrub will still produce. (C) The stable size distribution. (D) The share of that population's
    seedlings that comes from parents of each size.
  finding: >-
    In the synthetic shrub that stands in for *Artemisia*, plants of
    {artemisia_summary.value[measure=lucky_size]:g} cm or more are
    {artemisia_summary.value[measure=large_share_of_population]:.0%} of the population and bear
    {artemisia_summary.value[measure=large_share_of_parents]:.0%} of its seedlings.

fig4:
  module: dacrydium_figures
  tables: [dacrydium_summary, dacrydium_by_size, dacrydium_by_age]
  title: Trees that grow large, and the rest
  caption: >-
    *Dacrydium elatum*, or the stand-in named above the figure. The Lucky are the trees that reach a
    threshold diameter before they die. (A) Survival to each age. (B) Mean diameter of the living.
    (C) Growth by diameter. Just below the threshold, a survivor stays Unlucky only by not growing.
    (D) The change in B from one year to the next. Curves are faint where fewer than one in a
    million of that group are still alive.
  finding: >-
    In the stand-in for *Dacrydium*, the {dacrydium_summary.value[measure=p_lucky_by_size]:.2%} of
    seedlings that become Lucky do so mostly by not dying. At age 50 their mean diameter is
    {dacrydium_by_age.lucky_size[age=50]:.1f} cm, against
    {dacrydium_by_age.unlucky_size[age=50]:.1f} cm in the Unlucky, but only
    {dacrydium_by_age.unlucky_survivorship[age=50]:.1%} of the Unlucky are still alive.

fig5:
  module: artemisia_figures
  tables: [artemisia_summary, artemisia_by_size, artemisia_by_age]
  title: Shrubs that grow tall, and the rest
  caption: >-
    *Artemisia ordosica*, or the stand-in named above the figure. The Lucky are the shrubs that
    reach a threshold height at least once. (A) Survival to each age. (B) Mean height of the living.
    (C) Growth by height, before the threshold is reached. (D) The change in B from one year to the
    next, shown until it has all but stopped. Curves are faint where fewer than one in a million of
    that group are still alive.
  finding: >-
    In the synthetic shrub that stands in for *Artemisia*, the
    {artemisia_summary.value[measure=p_lucky_by_size]:.1%} of seedlings that become Lucky grow
    faster as well as live longer. At age 5 their mean height is
    {artemisia_by_age.lucky_size[age=5]:.1f} cm, against {artemisia_by_age.unlucky_size[age=5]:.1f}
    cm in the Unlucky.

fig6:
  module: cedrela_figures
  tables: [cedrela_summary, cedrela_by_size, cedrela_by_age]
  title: Trees that reach adult size grow faster
  caption: >-
    *Cedrela odorata*. The Lucky are the trees that reach the first size class that reproduces. (A)
    Size class at death; the last holds all larger trees. (B) Survival to each age class. (C) Mean
    size class of the living. (D) The change in C from one age class to the next. Curves are faint
    where under 1% of that group is alive, because the matrices come from only 60 trees. At those
    ages the growth of the Unlucky zigzags, whereas the paper describes it as levelling off.
  finding: >-
    The {cedrela_summary.value[measure=p_lucky]:.0%} of trees that reach adult size grow faster as
    well as live longer. In age class 6 (50 to 60 years), their mean size class is
    {cedrela_by_age.lucky_size[age=5]:.1f}, against {cedrela_by_age.unlucky_size[age=5]:.1f} for the
    rest.

fig7:
  module: dacrydium_figures
  tables: [dacrydium_summary, dacrydium_by_size, dacrydium_by_age]
  title: When good survival or growth helps a tree most
  caption: >-
    *Dacrydium elatum*, or the stand-in named above the figure. The elasticity of the probability of
    becoming Lucky is its percentage change for a 1% change in a vital rate, changed (A) at one
    diameter or (B) at one age. The rates of the seedling stages are not changed, so the
    elasticities in B are zero until the first saplings appear. S.d. is the standard deviation.
  finding: >-
    In the stand-in for *Dacrydium*, growth matters slightly more than survival to a small tree's
    chance of becoming Lucky. Survival matters more from a diameter of
    {dacrydium_summary.value[measure=size_where_survival_overtakes_growth]:.0f} cm, or from age
    {dacrydium_summary.value[measure=age_where_survival_overtakes_growth]:.0f}.

fig8:
  module: artemisia_figures
  tables: [artemisia_summary, artemisia_by_size, artemisia_by_age]
  title: When good survival or growth helps a shrub most
  caption: >-
    *Artemisia ordosica*, or the stand-in named above the figure. The elasticity of the probability
    of becoming Lucky is its percentage change for a 1% change in a vital rate, changed (A) at one
    height or (B) at one age. S.d. is the standard deviation.
  finding: >-
    In the synthetic shrub that stands in for *Artemisia*, growth matters more than survival to the
    chance of becoming Lucky at every height. It matters most at age
    {artemisia_summary.value[measure=age_of_most_growth_elasticity]:.0f}.

fig9:
  module: cedrela_figures
  tables: [cedrela_summary, cedrela_by_size, cedrela_by_age]
  title: Survival matters most when young and small
  caption: >-
    *Cedrela odorata*. The elasticity of the probability of becoming Lucky, which is its percentage
    change for a 1% change in survival: (A) in one age class, and (B) in one size class. Survival in
    the adult classes comes too late to matter.
  finding: >-
    Raising survival by 1% in the smallest size class raises the probability of reaching adult size
    by {cedrela_by_size.elasticity_survival[size=1]:.1f}%, and in the last juvenile class by
    {cedrela_by_size.elasticity_survival[size=5]:.1f}%.

fig10:
  module: dacrydium_figures
  tables: [dacrydium_summary, dacrydium_by_size, dacrydium_by_count]
  title: Size and flowering years at death
  caption: >-
    *Dacrydium elatum*, or the stand-in named above the figure. (A) Diameter at death, on a log
    scale. (B) Flowering years in a lifetime, among trees that ever flower.
  finding: >-
    In the stand-in for *Dacrydium*, {dacrydium_summary.value[measure=p_count_zero]:.1%} of
    seedlings die without ever flowering. The diameters at death have a small second peak at
    {dacrydium_summary.value[measure=second_mode_of_size_at_death]:.0f} cm.

fig11:
  module: dacrydium_figures
  tables: [dacrydium_summary, dacrydium_by_count]
  title: Size predicts a long flowering life
  caption: >-
    *Dacrydium elatum*, or the stand-in named above the figure. Here the Lucky are the trees that
    flower at least a threshold number of times, which is at most once a year. Contours give the
    probability of becoming Lucky, by present diameter and flowering years so far. Trees below
    flowering size have never flowered, so the upper left corner cannot be reached. The ring marks a
    tree that has just reached 20 cm and has flowered the average number of times.
  finding: >-
    In the stand-in for *Dacrydium*, a tree that has just reached
    {dacrydium_summary.value[measure=lucky_size]:g} cm has on average a
    {dacrydium_summary.value[measure=p_lucky_by_count_at_lucky_size]:.0%} chance of flowering at
    least {dacrydium_summary.value[measure=lucky_count]:g} times in its life.

fig12:
  module: dacrydium_figures
  tables: [dacrydium_summary, dacrydium_by_size, dacrydium_by_age]
  title: Trees that flower often, and the rest
  caption: >-
    *Dacrydium elatum*, or the stand-in named above the figure. As Figure 4, but the Lucky are the
    trees that flower at least a threshold number of times, which is at most once a year. (A)
    Survival to each age. (B) Mean diameter of the living. (C) Growth by diameter. (D) The change in
    B from one year to the next. Curves are faint where fewer than one in a million of that group
    are still alive.
  finding: >-
    In the stand-in for *Dacrydium*, {dacrydium_summary.value[measure=p_lucky_by_count]:.2%} of
    seedlings go on to flower at least {dacrydium_summary.value[measure=lucky_count]:g} times. Like
    the trees that grow large, they differ from the rest more in survival than in growth: at age 50
    their mean diameter is {dacrydium_by_age.count_lucky_size[age=50]:.1f} cm, against
    {dacrydium_by_age.count_unlucky_size[age=50]:.1f} cm in the Unlucky, of which only
    {dacrydium_by_age.count_unlucky_survivorship[age=50]:.1%} are still alive.

figD1:
  module: artemisia_figures
  tables: [artemisia_summary, artemisia_by_size]
  title: Height at birth matters little
  caption: >-
    *Artemisia ordosica*, or the stand-in named above the figure. The elasticity of the probability
    of becoming Lucky is its percentage change for a 1% change in a vital rate. The solid curve is
    for a change in the share of seedlings born at each height. The elasticity to survival is drawn
    for comparison.
  finding: >-
    In the synthetic shrub that stands in for *Artemisia*, a taller seedling is a little more likely
    to become Lucky. But the effect is small: at its peak, the elasticity to height at birth is only
    {artemisia_summary.value[measure=most_elasticity_of_birth_over_survival]:.0%} of the peak
    elasticity to survival.

figD2:
  module: artemisia_figures
  tables: [artemisia_summary, artemisia_by_size, artemisia_by_count]
  title: Height and seedlings at death
  caption: >-
    *Artemisia ordosica*, or the stand-in named above the figure. (A) Height at death. (B) Seedlings
    in a lifetime, among shrubs that have any.
  finding: >-
    In the synthetic shrub that stands in for *Artemisia*,
    {artemisia_summary.value[measure=p_count_zero]:.1%} of plants die without producing a seedling.

figD3:
  module: artemisia_figures
  tables: [artemisia_summary, artemisia_by_size, artemisia_by_age]
  title: Shrubs with many seedlings, and the rest
  caption: >-
    *Artemisia ordosica*, or the stand-in named above the figure. As Figure 5, but the Lucky are the
    shrubs that produce a threshold number of seedlings. (A) Survival to each age. (B) Mean height
    of the living. (C) Growth by height. (D) The change in B from one year to the next, shown until
    it has all but stopped. Curves are faint where fewer than one in a million of that group are
    still alive.
  finding: >-
    In the synthetic shrub that stands in for *Artemisia*, plants that produce at least
    {artemisia_summary.value[measure=lucky_count]:g} seedlings grow faster than the rest. At age 5
    their mean height is {artemisia_by_age.count_lucky_size[age=5]:.1f} cm, against
    {artemisia_by_age.count_unlucky_size[age=5]:.1f} cm in the Unlucky.

figD4:
  module: dacrydium_figures
  tables: [dacrydium_summary, dacrydium_by_size, dacrydium_by_count]
  title: The path of a tree that starts to flower
  caption: >-
    *Dacrydium elatum*, or the stand-in named above the figure. The number of years that a tree just
    below flowering size can expect to spend at each diameter and each count of flowering years.
    Colours follow a square-root scale, to bring out small values. The bottom row, before the first
    flowering, exceeds the scale.
  finding: >-
    In the stand-in for *Dacrydium*, a tree that has just reached
    {dacrydium_summary.value[measure=lucky_size]:g} cm has flowered
    {dacrydium_summary.value[measure=count_at_lucky_size]:.1f} times on average.
