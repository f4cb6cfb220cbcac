# Each key names a function that draws. pipeline/contents.py explains the fields.

fig1:
  module: two_stage_figures
  tables: [two_stage_shares]
  title: >-
    Pluck in clutch size: repeated breeding
  caption: >-
    The share of the variance in raw lifetime reproductive output (LRO) that comes from lifelong
    differences in mean clutch size, in a life with two stages and repeated breeding. Rows: clutches
    are fixed, or Poisson. Columns: adult lifespan is constant, geometric or Gaussian. Darker is a
    larger share. The lifespan axis is logarithmic.
  finding: >-
    Even with no luck in lifespan or clutch size, and 80% surviving to adulthood, the trait makes
    only {two_stage_summary.value[measure=constant_life]:.0%} of the variance.

fig2:
  module: two_stage_figures
  tables: [two_stage_shares]
  title: >-
    Pluck in clutch size: breeding once
  caption: >-
    As Figure 1, for a life that ends with its one clutch: the share of the variance in raw LRO that
    comes from lifelong differences in mean clutch size. Clutches are (A) fixed or (B) Poisson.
  finding: >-
    When breeding is fatal, the trait makes at most
    {two_stage_summary.value[measure=fig2_fixed_s0.95]:.1%} of the variance with fixed clutches, and
    {two_stage_summary.value[measure=fig2_poisson_s0.95]:.1%} with Poisson ones.

fig3:
  module: two_stage_figures
  tables: [two_stage_traits]
  title: What success says about the trait
  caption: >-
    The distribution of an individual's mean clutch size, given its raw LRO, from the 5th to the
    95th percentile of raw LRO. Adult lifespan is (A) fixed, or (B) geometric with the same mean.
    Both panels have one colour scale.
  finding: >-
    At the 90th percentile of success,
    {two_stage_summary.value[measure=winners_below_average_fixed]:.0%} of individuals have a
    below-average trait if lifespan is fixed, and
    {two_stage_summary.value[measure=winners_below_average_geometric]:.0%} if it is random.

fig4:
  module: kittiwake_figures
  tables: [kittiwake_traits]
  title: Quality is needed for success, and is not enough
  caption: >-
    Kittiwakes: the distribution of a bird's lifelong quality, which lifts survival and breeding,
    given its raw LRO, from the 5th to the 95th percentile of raw LRO. The breeding of the best
    birds is capped, so that no probability is negative.
  finding: >-
    Of the most successful tenth of birds,
    {kittiwake_summary.value[measure=top_tenth_above_average]:.0%} are of above-average quality, but
    so are {kittiwake_summary.value[measure=childless_above_average]:.0%} of those that never fledge
    a chick.

fig5:
  module: idaho_figures
  tables: [idaho_by_age, idaho_summary]
  title: A crowded start kills a shrub early
  caption: >-
    *Artemisia tripartita*, for seedlings at five percentiles of crowding by their own species. (A)
    Survival to each age, on a log scale. (B) Survival to the next year; the dotted line is its
    value at age 100, and the dashed lines are its range at ages 2 and 3. (C) Mean size and (D) mean
    recruits of the living.
  finding: >-
    A seedling at the 5th percentile of crowding survives its first year with probability
    {idaho_by_age.survival[code=ARTR;percentile=5;age=1]:.0%}, and one at the 95th with
    {idaho_by_age.survival[code=ARTR;percentile=95;age=1]:.2%}; yet crowding makes only
    {table2.percent[code=ARTR;recruits=size-dependent;term=initial]:.1f}% of the variance in raw
    LRO.

fig6:
  module: idaho_figures
  tables: [idaho_by_age, idaho_summary]
  title: A crowded start kills a grass early
  caption: >-
    As Figure 5, for *Pseudoroegneria spicata* at five percentiles of crowding as a seedling: (A)
    survival to each age, (B) survival to the next year, (C) mean size and (D) mean recruits of the
    living.
  finding: >-
    A seedling at the 5th percentile of crowding survives its first year with probability
    {idaho_by_age.survival[code=PSSP;percentile=5;age=1]:.0%}, and one at the 95th with
    {idaho_by_age.survival[code=PSSP;percentile=95;age=1]:.0%}; yet crowding makes only
    {table2.percent[code=PSSP;recruits=size-dependent;term=initial]:.1f}% of the variance in raw
    LRO.

fig7:
  module: idaho_figures
  tables: [idaho_by_lifespan, idaho_crowding]
  title: What a shrub's lifespan says about its start
  caption: >-
    *Artemisia tripartita*: log crowding as a seedling, given the lifespan that followed. (A) Its
    distribution, with lifespan on a log scale. (B) Its mean, in standard deviations from the mean
    of all seedlings. (C) The probability that it was above their median.
  finding: >-
    Of shrubs that die at 40, {idaho_by_lifespan.p_above_median[code=ARTR;lifespan=40]:.0%} began in
    a spot more crowded than the median.

fig8:
  module: idaho_figures
  tables: [idaho_by_lifespan, idaho_crowding]
  title: What a grass's lifespan says about its start
  caption: >-
    As Figure 7, for *Pseudoroegneria spicata*: (A) the distribution of log crowding as a seedling
    given lifespan, (B) its mean, and (C) the probability that it was above the median of all
    seedlings.
  finding: >-
    Of plants that die at 40, {idaho_by_lifespan.p_above_median[code=PSSP;lifespan=40]:.0%} began in
    a spot more crowded than the median.

figB1:
  module: prototype_figures
  tables: [prototype_rates]
  title: The vital rates of the prototype
  caption: >-
    An imaginary plant classified by size and lifelong quality, with two sets of parameters. (A)
    Survival. (B) Fecundity. (C, D) Growth, as the mean change in log size; it is zero at the adult
    size. Lines are for average quality, and bands reach one standard deviation to each side.
  finding: >-
    Set 1 lives {prototype_summary.lifespan_mean[set=1]:.1f} years on average and has
    {prototype_rates.fecundity[set=1;quality=0;size=2]:.2f} offspring per year as an adult; set 2
    lives {prototype_summary.lifespan_mean[set=2]:.1f} and has
    {prototype_rates.fecundity[set=2;quality=0;size=2]:.2f}.

figB2:
  module: prototype_figures
  tables: [prototype_by_age, prototype_by_quality]
  title: The course of a short life, by quality
  caption: >-
    The prototype with parameter set 1, at five percentiles of quality. (A) Survival to each age, on
    a log scale. (B) Mean size and (C) mean fecundity of the living. (D) Mean raw LRO against
    quality.
  finding: >-
    Mean raw LRO rises from {prototype_by_age.r0[set=1;percentile=5]:.2f} at the 5th percentile of
    quality to {prototype_by_age.r0[set=1;percentile=95]:.1f} at the 95th, yet quality makes only
    {prototype_summary.trait_share[set=1]:.0%} of the variance.

figB3:
  module: prototype_figures
  tables: [prototype_by_age, prototype_by_quality]
  title: The course of a longer life, by quality
  caption: >-
    As Figure B2, for parameter set 2: (A) survival to each age, (B) mean size and (C) mean
    fecundity at five percentiles of quality, and (D) mean raw LRO against quality.
  finding: >-
    Mean raw LRO rises from {prototype_by_age.r0[set=2;percentile=5]:.2f} at the 5th percentile of
    quality to {prototype_by_age.r0[set=2;percentile=95]:.1f} at the 95th, yet quality makes only
    {prototype_summary.trait_share[set=2]:.0%} of the variance.

figB4:
  module: prototype_figures
  tables: [prototype_draws, prototype_summary]
  title: >-
    Pluck and luck grow with lifespan: set 1
  caption: >-
    Random perturbations of parameter set 1, against the years of life that are not guaranteed. (A)
    The standard deviation of lifespan; the regression is fitted without logarithms, so the longest
    lives weigh most. (B, C) The variance in raw LRO from the trait, and from luck. (D) The trait's
    share. All axes but that of the share are logarithmic, and arrowheads at an edge are off scale.
  finding: >-
    The trait's share is {prototype_summary.trait_share_median[set=1]:.0%} at the median, and
    {prototype_summary.trait_share_long_lived[set=1]:.0%} in the longest-lived twentieth.

figB5:
  module: prototype_figures
  tables: [prototype_draws, prototype_summary]
  title: >-
    Pluck and luck grow with lifespan: set 2
  caption: >-
    As Figure B4, for random perturbations of parameter set 2: (A) the standard deviation of
    lifespan, (B, C) the variance in raw LRO from the trait and from luck, and (D) the trait's
    share.
  finding: >-
    The trait's share is {prototype_summary.trait_share_median[set=2]:.0%} at the median, and
    {prototype_summary.trait_share_long_lived[set=2]:.0%} in the longest-lived twentieth.

figC1:
  module: idaho_field_figures
  tables: [idaho_field_crowding]
  files: [ARTR_survival]
  title: >-
    Which seedlings survive: Artemisia tripartita
  caption: >-
    Field data for *Artemisia tripartita*: log crowding by its own species of (A) all seedlings, (B)
    those that survive to age 2, and (C) older plants. (D) The seedlings of A, each weighted by its
    survival in the refitted regression, with its effects of year and site (bars) and without
    (outline). Dashed lines are the means of the bars.
  finding: >-
    Mean log crowding is {idaho_field_crowding.mean[code=ARTR;plants=seedlings]:.2f} in all
    seedlings and {idaho_field_crowding.mean[code=ARTR;plants=survivors]:.2f} in survivors; the
    regression predicts {idaho_field_crowding.mean[code=ARTR;plants=predicted]:.2f}.

figC2:
  module: idaho_field_figures
  tables: [idaho_field_crowding]
  files: [HECO_survival]
  title: >-
    Which seedlings survive: Hesperostipa comata
  caption: >-
    As Figure C1, for *Hesperostipa comata*: log crowding of (A) all seedlings, (B) those that
    survive, (C) older plants, and (D) the predicted survivors.
  finding: >-
    Mean log crowding is {idaho_field_crowding.mean[code=HECO;plants=seedlings]:.2f} in all
    seedlings and {idaho_field_crowding.mean[code=HECO;plants=survivors]:.2f} in survivors; the
    regression predicts {idaho_field_crowding.mean[code=HECO;plants=predicted]:.2f}.

figC3:
  module: idaho_field_figures
  tables: [idaho_field_crowding]
  files: [POSE_survival]
  title: >-
    Which seedlings survive: Poa secunda
  caption: >-
    As Figure C1, for *Poa secunda*: log crowding of (A) all seedlings, (B) those that survive, (C)
    older plants, and (D) the predicted survivors.
  finding: >-
    Mean log crowding is {idaho_field_crowding.mean[code=POSE;plants=seedlings]:.2f} in all
    seedlings and {idaho_field_crowding.mean[code=POSE;plants=survivors]:.2f} in survivors; the
    regression predicts {idaho_field_crowding.mean[code=POSE;plants=predicted]:.2f}.

figC4:
  module: idaho_field_figures
  tables: [idaho_field_crowding]
  files: [PSSP_survival]
  title: >-
    Which seedlings survive: Pseudoroegneria spicata
  caption: >-
    As Figure C1, for *Pseudoroegneria spicata*: log crowding of (A) all seedlings, (B) those that
    survive, (C) older plants, and (D) the predicted survivors.
  finding: >-
    Mean log crowding is {idaho_field_crowding.mean[code=PSSP;plants=seedlings]:.2f} in all
    seedlings and {idaho_field_crowding.mean[code=PSSP;plants=survivors]:.2f} in survivors; the
    regression predicts {idaho_field_crowding.mean[code=PSSP;plants=predicted]:.2f}.

figC5:
  module: idaho_field_figures
  tables: [idaho_second_size]
  files: [ARTR_survival, ARTR_growth, HECO_survival, HECO_growth, POSE_survival, POSE_growth,
    PSSP_survival, PSSP_growth]
  title: Size at age 2
  caption: >-
    Field data: the log area of seedlings that survive to age 2, as a kernel density with a
    bandwidth of 0.2, and the refitted mixture of two normal distributions. The tall peak is of
    plants still too small to measure.
  finding: >-
    At age 2, between {idaho_field_summary.value[code=POSE;measure=too_small_at_age_2]:.0%} (*Poa*)
    and {idaho_field_summary.value[code=HECO;measure=too_small_at_age_2]:.0%} (*Hesperostipa*) of
    survivors are still too small to measure.

figC6:
  module: idaho_field_figures
  tables: [idaho_growth]
  files: [ARTR_survival, ARTR_growth, HECO_survival, HECO_growth, POSE_survival, POSE_growth,
    PSSP_survival, PSSP_growth]
  title: A straight line serves for growth
  caption: >-
    Field data: the mean size of older plants next year, for each tenth of them by size this year.
    Beside it are three regressions on size and crowding, with effects of year and site: linear,
    with a quadratic term in size, and with splines in size and crowding.
  finding: >-
    The predictions of the linear and spline fits have a correlation of
    {idaho_field_summary.value[code=ARTR;measure=linear_spline_correlation]:.3f} in *Artemisia*, and
    more in the three grasses.

figC7:
  module: idaho_field_figures
  tables: [idaho_crowding_change]
  files: [ARTR_survival, PSSP_survival]
  title: Crowding changes slowly
  caption: >-
    Field data: each plant's log crowding next year against this year, with the refitted regression
    and the 5th and 95th percentiles of its Student's t residuals. Plants with no neighbour lie
    along the left and lower edges.
  finding: >-
    A difference in log crowding persists to the next year with a slope of
    {tableC4.b_W[code=ARTR]:.2f} in the shrub and {tableC4.b_W[code=PSSP]:.2f} in the grass.

figS1:
  module: two_stage_figures
  tables: [four_term_check]
  title: The four terms add up
  caption: >-
    A check of the paper's Eq. 8 on its simple example: the variance of raw LRO among simulated
    lives, against the sum of the four terms, for random sets of parameters.
  finding: >-
    The simulated variance differs from the sum of the terms by
    {two_stage_summary.value[measure=four_term_median_gap]:.1%} at the median.

figS2:
  module: two_stage_figures
  tables: [two_stage_shares]
  title: Pluck in adult lifespan
  caption: >-
    As Figure 1, but individuals differ in mean adult lifespan: the share of the variance in raw LRO
    that comes from that trait. The clutch axis is logarithmic.
  finding: >-
    With fixed clutches and 90% surviving to adulthood, the trait makes
    {two_stage_shares.share[figure=figS2;clutch=fixed;lifespan=constant;x=20;y=0.9]:.0%} of the
    variance if lifespan is certain given the trait, but
    {two_stage_shares.share[figure=figS2;clutch=fixed;lifespan=geometric;x=20;y=0.9]:.0%} if it is
    geometric.

figS3:
  module: two_stage_figures
  tables: [two_stage_shares]
  title: Pluck in juvenile survival
  caption: >-
    As Figure 1, but individuals differ in survival to adulthood: the share of the variance in raw
    LRO that comes from that trait. Both axes are logarithmic. The calculation is formal: a normal
    trait with the paper's mean and spread gives some a survival above 1.
  finding: >-
    With fixed clutches and a mean adult lifespan of 20 years, the trait makes
    {two_stage_shares.share[figure=figS3;clutch=fixed;lifespan=constant;x=20;y=20]:.0%} of the
    variance if that lifespan is certain, but
    {two_stage_shares.share[figure=figS3;clutch=fixed;lifespan=geometric;x=20;y=20]:.0%} if it is
    geometric.

figS4:
  module: two_stage_figures
  tables: [two_stage_shares]
  title: Pluck in the probability of breeding
  caption: >-
    As Figure 2, but individuals differ in their annual probability of breeding: the share of the
    variance in raw LRO that comes from that trait. The calculation is formal: the paper's
    probabilities of breeding and of dying sum to more than 1.
  finding: >-
    The trait makes at most {two_stage_summary.value[measure=figS4_fixed_s0.9]:.1%} of the variance.
