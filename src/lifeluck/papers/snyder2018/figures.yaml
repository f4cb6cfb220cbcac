# Each key names a function that draws. pipeline/contents.py explains the fields.

fig1:
  module: two_stage_figures
  tables: [two_stage_shares]
  title: Differences in clutch size against luck, with repeated breeding
  caption: >-
    The share of the variance in raw lifetime reproductive output (LRO) that comes from lifelong
    differences in mean clutch size, which has a mean of 2 and a coefficient of variation of 0.3.
    The rest is luck. The life cycle has juveniles, and adults that breed every year. Clutches are
    fixed (top) or Poisson (bottom), and adult lifespan is constant, geometric or Gaussian (left to
    right). A geometric lifespan is that of adults that die at a constant rate. The lifespan axis is
    logarithmic, and the contours are unevenly spaced. Each panel's heading gives its smallest and
    largest share.
  finding: >-
    Even if every clutch has its expected size, all adults live equally long and 90% of juveniles
    survive, differences in mean clutch size explain only
    {two_stage_shares.share[figure=fig1;clutch=fixed;lifespan=constant;x=20;y=0.9]:.0%} of the
    variance in raw LRO (A). With Poisson clutches and geometric lifespans they explain at most
    {two_stage_shares.share[figure=fig1;clutch=poisson;lifespan=geometric;x=1;y=0.9]:.0%} (E).

fig2:
  module: two_stage_figures
  tables: [two_stage_shares]
  title: Differences in clutch size against luck, with one breeding
  caption: >-
    As Figure 1, for a semelparous life, which ends with its one clutch. Contours give the share of
    the variance in raw LRO that comes from lifelong differences in mean clutch size. Clutches are
    (A) fixed or (B) Poisson. Each panel's heading gives its smallest and largest share.
  finding: >-
    When a life ends with its first clutch, differences in mean clutch size explain at most
    {two_stage_summary.value[measure=fig2_fixed_s0.95]:.1%} of the variance in raw LRO with fixed
    clutches, and {two_stage_summary.value[measure=fig2_poisson_s0.95]:.1%} with Poisson ones.

fig3:
  module: two_stage_figures
  tables: [two_stage_traits, two_stage_summary]
  title: What lifetime success says about an individual's fecundity
  caption: >-
    The distribution of an individual's mean clutch size, given its raw LRO, from the 5th to the
    95th percentile of raw LRO. Adult lifespan is (A) fixed, or (B) geometric with the same mean.
    The grey line is the average of all individuals. Both panels have the same colour scale.
  finding: >-
    Among individuals at the 90th percentile of raw LRO,
    {two_stage_summary.value[measure=winners_below_average_fixed]:.0%} have a below-average mean
    clutch size if lifespan is fixed, but
    {two_stage_summary.value[measure=winners_below_average_geometric]:.0%} do if lifespan is random.

fig4:
  module: kittiwake_figures
  tables: [kittiwake_traits, kittiwake_summary, kittiwake]
  title: Quality is needed for success, and is not enough
  caption: >-
    Kittiwakes differ in a lifelong quality, which raises both survival and breeding. (A) The
    distribution of a bird's quality given its raw LRO, from the 5th to the 95th percentile of raw
    LRO. The grey line is average quality, and the dotted lines mark no chicks and the 90th
    percentile. We cap the probability of breeding at 1, which the best birds exceed in the paper's
    model. (B) The share of the variance that comes from quality, with and without that cap. The
    paper gives the uncapped shares in its text.
  finding: >-
    Quality explains {kittiwake.trait_share[setup=capped;outcome=lro_raw]:.0%} of the variance in
    raw LRO and {kittiwake.trait_share[setup=capped;outcome=lifespan]:.0%} of that in lifespan. Of
    the most successful tenth of birds,
    {kittiwake_summary.value[measure=top_tenth_above_average]:.0%} are of above-average quality, but
    so are {kittiwake_summary.value[measure=childless_above_average]:.0%} of those that never fledge
    a chick.

fig5:
  module: idaho_figures
  tables: [idaho_by_age, idaho_summary, table2]
  title: A crowded start kills a shrub early
  caption: >-
    *Artemisia tripartita*, for seedlings at five percentiles of crowding. Crowding is the weighted
    area of a plant's neighbours of its own species. (A) Survival to each age, on a log scale. (B)
    Survival to the next year; the dotted line is its value at age 100, and the dashed lines span
    the five percentiles at ages 2 and 3. (C) Mean size and (D) mean recruits of the living, with
    recruits scaled to a mean raw LRO of 1. Survivors of the most crowded start are slightly larger,
    because few small plants survive it. (E) The sources of the variance in raw LRO, as in the
    paper's Table 2. The model takes the mean log crowding of seedlings to be −2, as the authors'
    later scripts do and as reproduces the paper's Table 2. The field data in Figure C1 have a mean
    of −0.81.
  finding: >-
    Of seedlings at the 5th percentile of crowding,
    {idaho_by_age.survival[code=ARTR;percentile=5;age=1]:.0%} survive their first year, against
    {idaho_by_age.survival[code=ARTR;percentile=95;age=1]:.3%} at the 95th. Yet crowding as a
    seedling explains only {table2.percent[code=ARTR;recruits=size-dependent;term=initial]:.1f}% of
    the variance in raw LRO.

fig6:
  module: idaho_figures
  tables: [idaho_by_age, idaho_summary, table2]
  title: A crowded start kills a grass early
  caption: >-
    As Figure 5, for *Pseudoroegneria spicata* at five percentiles of crowding as a seedling. (A)
    Survival to each age. (B) Survival to the next year. (C) Mean size and (D) mean recruits of the
    living. (E) The sources of the variance in raw LRO. For this species, the model's crowding of
    seedlings has the mean of the field data in Figure C4.
  finding: >-
    Of seedlings at the 5th percentile of crowding,
    {idaho_by_age.survival[code=PSSP;percentile=5;age=1]:.0%} survive their first year, against
    {idaho_by_age.survival[code=PSSP;percentile=95;age=1]:.1%} at the 95th. Yet crowding as a
    seedling explains only {table2.percent[code=PSSP;recruits=size-dependent;term=initial]:.1f}% of
    the variance in raw LRO.

fig7:
  module: idaho_figures
  tables: [idaho_by_lifespan, idaho_crowding]
  title: What a shrub's lifespan says about its start
  caption: >-
    *Artemisia tripartita*: log crowding as a seedling, given the lifespan that followed. (A) Its
    distribution, with lifespan on a log scale. (B) Its mean, in standard deviations (s.d.) from the
    mean of all seedlings. (C) The probability that it was above the median of all seedlings. The
    model takes the mean log crowding of seedlings to be −2, as the authors' later scripts do and as
    reproduces the paper's Table 2. The field data in Figure C1 have a mean of −0.81.
  finding: >-
    A long life does not prove a good start: of shrubs that live 40 years,
    {idaho_by_lifespan.p_above_median[code=ARTR;lifespan=40]:.0%} began in a spot more crowded than
    that of the median seedling.

fig8:
  module: idaho_figures
  tables: [idaho_by_lifespan, idaho_crowding]
  title: What a grass's lifespan says about its start
  caption: >-
    As Figure 7, for *Pseudoroegneria spicata*: (A) the distribution of log crowding as a seedling
    given lifespan, (B) its mean, and (C) the probability that it was above the median of all
    seedlings.
  finding: >-
    Of grass plants that live 40 years,
    {idaho_by_lifespan.p_above_median[code=PSSP;lifespan=40]:.0%} began in a spot more crowded than
    that of the median seedling.

figB1:
  module: prototype_figures
  tables: [prototype_rates, prototype_summary]
  title: The vital rates of an imaginary plant, the prototype
  caption: >-
    The paper's prototype is an integral projection model of an imaginary plant, classified by size
    and by a lifelong quality. It has two sets of parameters: set 1 is short-lived, and set 2
    longer-lived. (A) Survival. (B) Fecundity. (C, D) Growth, as the mean change in log size, which
    is zero at the adult size. Solid lines are for average quality, and dashed lines for one
    standard deviation (s.d.) above and below it. Quality hardly affects growth, so in C and D the
    lines nearly coincide.
  finding: >-
    With parameter set 1, plants have short lives ({prototype_summary.lifespan_mean[set=1]:.1f}
    years on average) and many offspring a year. With set 2 they live longer
    ({prototype_summary.lifespan_mean[set=2]:.1f} years) and have fewer.

figB2:
  module: prototype_figures
  tables: [prototype_by_age, prototype_by_quality, prototype_summary]
  title: The course of a short life, by quality
  caption: >-
    The prototype with parameter set 1, at five percentiles of quality. (A) Survival to each age, on
    a log scale. (B) Mean size and (C) mean fecundity of the living. (D) Mean raw LRO against
    quality.
  finding: >-
    In the short-lived prototype, mean raw LRO rises from
    {prototype_by_age.r0[set=1;percentile=5]:.2f} at the 5th percentile of quality to
    {prototype_by_age.r0[set=1;percentile=95]:.2f} at the 95th. Yet quality explains only
    {prototype_summary.trait_share[set=1]:.0%} of the variance in raw LRO, and the rest is luck.

figB3:
  module: prototype_figures
  tables: [prototype_by_age, prototype_by_quality, prototype_summary]
  title: The course of a longer life, by quality
  caption: >-
    As Figure B2, for parameter set 2: (A) survival to each age, (B) mean size and (C) mean
    fecundity at five percentiles of quality, and (D) mean raw LRO against quality.
  finding: >-
    In the longer-lived prototype, mean raw LRO rises from
    {prototype_by_age.r0[set=2;percentile=5]:.2f} at the 5th percentile of quality to
    {prototype_by_age.r0[set=2;percentile=95]:.2f} at the 95th. Yet quality explains only
    {prototype_summary.trait_share[set=2]:.0%} of the variance in raw LRO, and the rest is luck.

figB4:
  module: prototype_figures
  tables: [prototype_draws, prototype_summary]
  title: >-
    Luck dominates even in long lives: variants of the short-lived prototype
  caption: >-
    Each point is a variant of the prototype, with the parameters of set 1 changed at random. The
    horizontal axis is mean lifespan minus the first year, which every plant lives. (A) The standard
    deviation (s.d.) of lifespan. (B, C) The variance in raw LRO that comes from quality and from
    luck, on log scales; triangles are values under 0.001, from variants that almost never breed.
    (D) The share that comes from quality. The paper reads an asymptote of about 35% off this panel;
    few variants live long enough to show it clearly.
  finding: >-
    The share of the variance in raw LRO that comes from quality rises with lifespan, but ever more
    slowly. Its median over all random variants is
    {prototype_summary.trait_share_median[set=1]:.0%}, and its mean is
    {prototype_summary.trait_share_long_lived[set=1]:.0%} in the longest-lived 5% of them.

figB5:
  module: prototype_figures
  tables: [prototype_draws, prototype_summary]
  title: >-
    Luck dominates even in long lives: variants of the longer-lived prototype
  caption: >-
    As Figure B4, for parameter set 2. (A) The standard deviation of lifespan. (B, C) The variance
    in raw LRO that comes from quality and from luck, on log scales; triangles are values under
    0.001, from variants that almost never breed. (D) The share that comes from quality, for which
    the paper reads an asymptote of about 25%.
  finding: >-
    The share of the variance in raw LRO that comes from quality rises with lifespan, but ever more
    slowly. Its median over all random variants is
    {prototype_summary.trait_share_median[set=2]:.0%}, and its mean is
    {prototype_summary.trait_share_long_lived[set=2]:.0%} in the longest-lived 5% of them.

figC1:
  module: idaho_field_figures
  tables: [idaho_field_crowding]
  files: [ARTR_survival]
  title: >-
    Which seedlings survive: Artemisia tripartita
  caption: >-
    Field data for *Artemisia tripartita*. Crowding is the weighted area of a plant's neighbours of
    its own species. The panels show log crowding in (A) all seedlings, (B) those that survive to
    age 2, and (C) older plants, each counted once a year. (D) The seedlings of A, each weighted by
    its survival in the refitted regression, with the effects of year and site (bars) and without
    (outline). Dashed lines are the means. Log crowding is log(crowding + 0.0025), so plants with no
    neighbours are at −6.
  finding: >-
    Seedlings that survive were less crowded: their mean log crowding is
    {idaho_field_crowding.mean[code=ARTR;plants=survivors]:.2f}, against
    {idaho_field_crowding.mean[code=ARTR;plants=seedlings]:.2f} in all seedlings. The regression of
    survival on crowding predicts that the survivors' mean is
    {idaho_field_crowding.mean[code=ARTR;plants=predicted]:.2f}.

figC2:
  module: idaho_field_figures
  tables: [idaho_field_crowding]
  files: [HECO_survival]
  title: >-
    Which seedlings survive: Hesperostipa comata
  caption: >-
    As Figure C1, for *Hesperostipa comata*: log crowding in (A) all seedlings, (B) those that
    survive, (C) older plants, and (D) the predicted survivors. Log crowding is log(crowding +
    0.0025), so plants with no neighbours are at −6.
  finding: >-
    Seedlings that survive were less crowded: their mean log crowding is
    {idaho_field_crowding.mean[code=HECO;plants=survivors]:.2f}, against
    {idaho_field_crowding.mean[code=HECO;plants=seedlings]:.2f} in all seedlings. The regression of
    survival on crowding predicts that the survivors' mean is
    {idaho_field_crowding.mean[code=HECO;plants=predicted]:.2f}.

figC3:
  module: idaho_field_figures
  tables: [idaho_field_crowding]
  files: [POSE_survival]
  title: >-
    Which seedlings survive: Poa secunda
  caption: >-
    As Figure C1, for *Poa secunda*: log crowding in (A) all seedlings, (B) those that survive, (C)
    older plants, and (D) the predicted survivors. Log crowding is log(crowding + 0.0025), so plants
    with no neighbours are at −6.
  finding: >-
    Seedlings that survive were less crowded: their mean log crowding is
    {idaho_field_crowding.mean[code=POSE;plants=survivors]:.2f}, against
    {idaho_field_crowding.mean[code=POSE;plants=seedlings]:.2f} in all seedlings. The regression of
    survival on crowding predicts that the survivors' mean is
    {idaho_field_crowding.mean[code=POSE;plants=predicted]:.2f}.

figC4:
  module: idaho_field_figures
  tables: [idaho_field_crowding]
  files: [PSSP_survival]
  title: >-
    Which seedlings survive: Pseudoroegneria spicata
  caption: >-
    As Figure C1, for *Pseudoroegneria spicata*: log crowding in (A) all seedlings, (B) those that
    survive, (C) older plants, and (D) the predicted survivors. Log crowding is log(crowding +
    0.0025), so plants with no neighbours are at −6.
  finding: >-
    Seedlings that survive were less crowded: their mean log crowding is
    {idaho_field_crowding.mean[code=PSSP;plants=survivors]:.2f}, against
    {idaho_field_crowding.mean[code=PSSP;plants=seedlings]:.2f} in all seedlings. The regression of
    survival on crowding predicts that the survivors' mean is
    {idaho_field_crowding.mean[code=PSSP;plants=predicted]:.2f}.

figC5:
  module: idaho_field_figures
  tables: [idaho_second_size, idaho_field_summary]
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
  tables: [idaho_growth, idaho_field_summary]
  files: [ARTR_survival, ARTR_growth, HECO_survival, HECO_growth, POSE_survival, POSE_growth,
    PSSP_survival, PSSP_growth]
  title: A straight line describes growth well
  caption: >-
    Field data: the mean size of older plants next year, for each decile of size this year. Beside
    it are three regressions on size and crowding, with effects of year and site: linear, with a
    quadratic term in size, and with splines in size and crowding.
  finding: >-
    A linear regression predicts nearly the same sizes as a flexible spline: the two have a
    correlation of {idaho_field_summary.value[code=ARTR;measure=linear_spline_correlation]:.3f} in
    *Artemisia*, and a higher one in the three grasses.

figC7:
  module: idaho_field_figures
  tables: [idaho_crowding_change, tableC4]
  files: [ARTR_survival, PSSP_survival]
  title: Crowding changes slowly
  caption: >-
    Field data: each plant's log crowding next year against this year, with the refitted regression
    and the 5th and 95th percentiles of its Student's t residuals. In A, plants with no neighbours
    lie at −6, along the left and lower edges.
  finding: >-
    A crowded plant stays crowded: the slope of next year's log crowding on this year's is
    {tableC4.b_W[code=ARTR]:.2f} in the shrub and {tableC4.b_W[code=PSSP]:.2f} in the grass.

figS1:
  module: two_stage_figures
  tables: [four_term_check, two_stage_summary]
  title: The four sources of variance in raw LRO add up to the total
  caption: >-
    The paper's Eq. 8 splits the variance of raw LRO into four terms: crowding as a seedling,
    survival to age 2, size at age 2 and later luck. Each point sets their sum against the variance
    among simulated lives, for the paper's simple example with random parameters.
  finding: >-
    Crowding as a seedling, survival to age 2, size at age 2 and later luck account for the whole
    variance in raw LRO: the median difference between their sum and the simulated variance is
    {two_stage_summary.value[measure=four_term_median_gap]:.1%}.

figS2:
  module: two_stage_figures
  tables: [two_stage_shares]
  title: Differences in adult lifespan against luck
  caption: >-
    As Figure 1, but individuals differ in their expected adult lifespan, which has a mean of 20
    years. Contours give the share of the variance in raw LRO that comes from those differences. The
    clutch axis is logarithmic. Each panel's heading gives its smallest and largest share.
  finding: >-
    With fixed clutches and 90% of juveniles surviving, differences in expected lifespan explain
    {two_stage_shares.share[figure=figS2;clutch=fixed;lifespan=constant;x=20;y=0.9]:.0%} of the
    variance in raw LRO if every adult lives exactly as long as expected (A). They explain only
    {two_stage_shares.share[figure=figS2;clutch=fixed;lifespan=geometric;x=20;y=0.9]:.1%} if adults
    die at a constant rate (B).

figS3:
  module: two_stage_figures
  tables: [two_stage_shares]
  title: Differences in juvenile survival against luck
  caption: >-
    As Figure 1, but individuals differ in their probability of surviving to adulthood. Contours
    give the share of the variance in raw LRO that comes from those differences. Both axes are
    logarithmic. Each panel's heading gives its smallest and largest share. With the paper's mean of
    0.8 and coefficient of variation of 0.3, a normally distributed probability exceeds 1 in some
    individuals. The formulas can still be evaluated, but such lives could not be simulated.
  finding: >-
    With fixed clutches, differences in juvenile survival explain
    {two_stage_shares.share[figure=figS3;clutch=fixed;lifespan=constant;x=20;y=20]:.0%} of the
    variance in raw LRO if all adults live equally long (A). If adults die at a constant rate, the
    share falls to
    {two_stage_shares.share[figure=figS3;clutch=fixed;lifespan=geometric;x=20;y=20]:.1%} at a mean
    adult lifespan of 20 years (B).

figS4:
  module: two_stage_figures
  tables: [two_stage_shares]
  title: Differences in the probability of breeding against luck
  caption: >-
    As Figure 2, but individuals differ in their annual probability of breeding. Contours give the
    share of the variance in raw LRO that comes from those differences. Each panel's heading gives
    its smallest and largest share. The paper's probabilities of breeding (0.8) and of dying (0.5)
    add up to more than 1. The formulas can still be evaluated, but such lives could not be
    simulated.
  finding: >-
    Differences in the probability of breeding explain at most
    {two_stage_summary.value[measure=figS4_fixed_s0.9]:.1%} of the variance in raw LRO.
