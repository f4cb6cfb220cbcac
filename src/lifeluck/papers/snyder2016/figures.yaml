# Each key names a function that draws. pipeline/contents.py explains the fields.

fig2:
  module: dacrydium_figures
  tables: [dacrydium_summary, dacrydium_by_size]
  title: The life cycle of a slow tree
  caption: >-
    *Dacrydium elatum*, or the stand-in named above the figure, by trunk diameter. (A) Annual
    survival, and a survivor's probability of flowering. (B) Mean and standard deviation of the
    flowering years still to come. (C) The sizes of a stable population, on a log scale. (D) The
    sizes of the parents of its seedlings.
  finding: >-
    In the stand-in, trees of {dacrydium_summary.value[measure=lucky_size]:g} cm or more are
    {dacrydium_summary.value[measure=large_share_of_population]:.0%} of the population and bear
    {dacrydium_summary.value[measure=large_share_of_parents]:.0%} of its seedlings.

fig3:
  module: artemisia_figures
  tables: [artemisia_summary, artemisia_by_size]
  title: The life cycle of a shrub
  caption: >-
    *Artemisia ordosica*, or the stand-in named above the figure, by height. (A) Annual survival and
    mean seedlings. (B) Mean and standard deviation of the seedlings still to come. (C) The sizes of
    a stable population. (D) The sizes of the parents of its seedlings.
  finding: >-
    In the synthetic shrub, plants of {artemisia_summary.value[measure=lucky_size]:g} cm or more are
    {artemisia_summary.value[measure=large_share_of_population]:.0%} of the population and bear
    {artemisia_summary.value[measure=large_share_of_parents]:.0%} of its seedlings.

fig4:
  module: dacrydium_figures
  tables: [dacrydium_summary, dacrydium_by_size, dacrydium_by_age]
  title: Trees that grow large, and the rest
  caption: >-
    *Dacrydium elatum*, or the stand-in named above the figure. The Lucky reach a threshold
    diameter. (A) Survival to each age. (B) Mean diameter of the living. (C) Growth by diameter;
    just below the threshold, only a tree that does not grow stays Unlucky. (D) The change in B from
    one year to the next. B and D end where under one in a million is alive.
  finding: >-
    In the stand-in, {dacrydium_summary.value[measure=p_lucky_by_size]:.2%} of seedlings become
    Lucky, mostly by not dying: at age 50 they are only {dacrydium_by_age.size_ratio[age=50]:.2f}
    times as thick as the Unlucky, of whom {dacrydium_by_age.unlucky_survivorship[age=50]:.1%} are
    still alive.

fig5:
  module: artemisia_figures
  tables: [artemisia_summary, artemisia_by_size, artemisia_by_age]
  title: Shrubs that grow tall, and the rest
  caption: >-
    *Artemisia ordosica*, or the stand-in named above the figure. The Lucky reach a threshold height
    at least once. (A) Survival to each age. (B) Mean height of the living. (C) Growth by height,
    before the threshold is reached. (D) The change in B from one year to the next. D ends once
    growth has all but stopped.
  finding: >-
    In the synthetic shrub, the {artemisia_summary.value[measure=p_lucky_by_size]:.1%} that become
    Lucky also grow faster: at age 5 they are {artemisia_by_age.size_ratio[age=5]:.2f} times as tall
    as the Unlucky.

fig6:
  module: cedrela_figures
  tables: [cedrela_summary, cedrela_by_size, cedrela_by_age]
  title: Trees that reach adult size grow faster
  caption: >-
    *Cedrela odorata*. The Lucky reach the first size class that reproduces. (A) Size class at
    death; the last holds all larger trees. (B) Survival to each age class. (C) Mean size class of
    the living. (D) The change in C from one age class to the next. C and D end where under 1% of
    that fate is alive, as the matrices come from only 60 trees.
  finding: >-
    The {cedrela_summary.value[measure=p_lucky]:.0%} of trees that reach adult size grow faster as
    well as live longer: at age 50 their mean size class is {cedrela_by_age.lucky_size[age=5]:.1f},
    against {cedrela_by_age.unlucky_size[age=5]:.1f} for the rest.

fig7:
  module: dacrydium_figures
  tables: [dacrydium_summary, dacrydium_by_size, dacrydium_by_age]
  title: When good fortune helps a tree most
  caption: >-
    *Dacrydium elatum*, or the stand-in named above the figure. The elasticity of the probability of
    becoming Lucky is its percentage change for a 1% change in a rate: (A) at one diameter, summed
    in classes of 1 cm, and (B) at one age. The rates of the seedling stages are not changed.
  finding: >-
    In the stand-in, survival overtakes growth as the rate that matters most at
    {dacrydium_summary.value[measure=size_where_survival_overtakes_growth]:.0f} cm, or at age
    {dacrydium_summary.value[measure=age_where_survival_overtakes_growth]:.0f}.

fig8:
  module: artemisia_figures
  tables: [artemisia_summary, artemisia_by_size, artemisia_by_age]
  title: When good fortune helps a shrub most
  caption: >-
    *Artemisia ordosica*, or the stand-in named above the figure. The elasticity of the probability
    of becoming Lucky is its percentage change for a 1% change in a rate: (A) at one height, and (B)
    at one age.
  finding: >-
    In the synthetic shrub, growth matters more than survival at every height, and matters most at
    age {artemisia_summary.value[measure=age_of_most_growth_elasticity]:.0f}.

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
    In the stand-in, {dacrydium_summary.value[measure=p_count_zero]:.1%} of seedlings die without
    flowering, and deaths have a small second peak at
    {dacrydium_summary.value[measure=second_mode_of_size_at_death]:.0f} cm.

fig11:
  module: dacrydium_figures
  tables: [dacrydium_summary, dacrydium_by_count]
  title: Size foretells a long flowering life
  caption: >-
    *Dacrydium elatum*, or the stand-in named above the figure. The probability of reaching the
    Lucky number of flowering years, by present diameter and flowering years so far. Trees below
    flowering size have had none, so the upper left is hypothetical.
  finding: >-
    In the stand-in, a tree of {dacrydium_summary.value[measure=lucky_size]:g} cm with the usual
    record has a probability of
    {dacrydium_summary.value[measure=p_lucky_by_count_at_lucky_size]:.0%} of flowering
    {dacrydium_summary.value[measure=lucky_count]:g} times.

fig12:
  module: dacrydium_figures
  tables: [dacrydium_summary, dacrydium_by_size, dacrydium_by_age]
  title: Trees that flower often, and the rest
  caption: >-
    *Dacrydium elatum*, or the stand-in named above the figure. As Figure 4, but the Lucky reach a
    number of flowering years. (A) Survival to each age. (B) Mean diameter of the living. (C) Growth
    by diameter. (D) The change in B from one year to the next. B and D end where under one in a
    million is alive.
  finding: >-
    In the stand-in, {dacrydium_summary.value[measure=p_lucky_by_count]:.2%} of seedlings live to
    flower {dacrydium_summary.value[measure=lucky_count]:g} times, and at age 50 they are only
    {dacrydium_by_age.count_size_ratio[age=50]:.2f} times as thick as the rest.

figD1:
  module: artemisia_figures
  tables: [artemisia_summary, artemisia_by_size]
  title: Height at birth matters little
  caption: >-
    *Artemisia ordosica*, or the stand-in named above the figure. The elasticity of the probability
    of becoming Lucky to the share of seedlings born at each height.
  finding: >-
    In the synthetic shrub, the largest elasticity to height at birth is
    {artemisia_summary.value[measure=most_elasticity_of_birth_over_survival]:.0%} of the largest to
    survival.

figD2:
  module: artemisia_figures
  tables: [artemisia_summary, artemisia_by_size, artemisia_by_count]
  title: Height and seedlings at death
  caption: >-
    *Artemisia ordosica*, or the stand-in named above the figure. (A) Height at death. (B) Seedlings
    in a lifetime, among shrubs that have any.
  finding: >-
    In the synthetic shrub, {artemisia_summary.value[measure=p_count_zero]:.0%} of plants die
    without a seedling.

figD3:
  module: artemisia_figures
  tables: [artemisia_summary, artemisia_by_size, artemisia_by_age]
  title: Shrubs with many seedlings, and the rest
  caption: >-
    *Artemisia ordosica*, or the stand-in named above the figure. As Figure 5, but the Lucky reach a
    number of seedlings. (A) Survival to each age. (B) Mean height of the living. (C) Growth by
    height. (D) The change in B from one year to the next. D ends once growth has all but stopped.
  finding: >-
    In the synthetic shrub, the lead of the Lucky in growth is
    {artemisia_summary.value[measure=growth_gap_by_count_over_by_size]:.0%} of what it is when Lucky
    means tall.

figD4:
  module: dacrydium_figures
  tables: [dacrydium_summary, dacrydium_by_size, dacrydium_by_count]
  title: The path of a tree that starts to flower
  caption: >-
    *Dacrydium elatum*, or the stand-in named above the figure. The years that a tree just below
    flowering size can expect to spend at each diameter and number of flowering years. The colour
    scale is of square roots, and the years before the first flowering exceed it.
  finding: >-
    In the stand-in, a tree of {dacrydium_summary.value[measure=lucky_size]:g} cm has flowered
    {dacrydium_summary.value[measure=count_at_lucky_size]:.1f} times on average.
