# Each key names a function that draws. pipeline/contents.py explains the fields.

never_breed:
  module: figures
  tables: [findings]
  new: true
  title: Newborns that never breed
  caption: >-
    The chance that a newborn has no offspring in its life. The null is the chance of none if every
    newborn drew its lifetime number of offspring from one Poisson distribution, with its model's
    mean. With fixed clutches, only those who die before a stage that breeds are childless.
    Overdispersed clutches of mean m have a variance of m + m². A life starts where its model starts
    it: at a seed or egg in some, and at a seedling or yearling in others. A grey band is the null's
    95% interval. In brackets after a row's name is its number of species. Clutches are Poisson
    unless a row says otherwise. Unflagged models have none of the doubts that flags.csv lists.
  finding: >-
    In the median species,
    {findings.value[group=animals;subset=all;clutch=poisson;measure=never_breed]:.0%} of newborn
    animals and {findings.value[group=plants;subset=all;clutch=poisson;measure=never_breed]:.0%} of
    newborn plants never breed. If every newborn drew its number of offspring from one Poisson
    distribution with the same mean,
    {findings.null[group=animals;subset=all;clutch=poisson;measure=never_breed]:.0%} and
    {findings.null[group=plants;subset=all;clutch=poisson;measure=never_breed]:.0%} would have none.
    Most die before they can breed, so this holds however clutch size varies: the shares are
    {findings.value[group=animals;subset=all;clutch=fixed;measure=never_breed]:.0%} and
    {findings.value[group=plants;subset=all;clutch=fixed;measure=never_breed]:.0%} with fixed
    clutches, and
    {findings.value[group=animals;subset=all;clutch=overdispersed;measure=never_breed]:.0%} and
    {findings.value[group=plants;subset=all;clutch=overdispersed;measure=never_breed]:.0%} with
    overdispersed ones.

kinds_of_luck:
  module: figures
  tables: [findings]
  new: true
  title: The kinds of luck, and what is assumed about clutch size
  caption: >-
    The shares of the variance in LRO that luck in survival and in clutch size (fecundity luck)
    make. Luck in growth and in the stage at birth makes the rest. No database model says how its
    clutches vary. If they are Poisson, the variance due to fecundity luck equals mean LRO exactly,
    so its share is the mean over the variance (the null). Fixed clutches give no fecundity luck,
    and overdispersed clutches of mean m have a variance of m + m². LRO is lifetime reproductive
    output: raw LRO counts every offspring, and weighted LRO counts each by its own chance of
    breeding. In brackets after a row's name is its number of species. Clutches are Poisson unless a
    row says otherwise. Unflagged models have none of the doubts that flags.csv lists.
  finding: >-
    Survival luck makes
    {findings.value[group=animals;subset=all;clutch=poisson;measure=lro_raw_share_survival]:.0%} of
    the variance in raw LRO in the median animal species, and
    {findings.value[group=plants;subset=all;clutch=poisson;measure=lro_raw_share_survival]:.0%} in
    the median plant species. The share of fecundity luck tells us little about the species, since
    it follows from how clutch size is assumed to vary. In raw LRO it is 0 with fixed clutches,
    {findings.value[group=animals;subset=all;clutch=poisson;measure=lro_raw_share_fecundity]:.0%}
    (animals) and
    {findings.value[group=plants;subset=all;clutch=poisson;measure=lro_raw_share_fecundity]:.1%}
    (plants) with Poisson clutches, and
    {findings.value[group=animals;subset=all;clutch=overdispersed;measure=lro_raw_share_fecundity]:.0%}
    and
    {findings.value[group=plants;subset=all;clutch=overdispersed;measure=lro_raw_share_fecundity]:.0%}
    with overdispersed ones. In weighted LRO it rises to
    {findings.value[group=animals;subset=all;clutch=poisson;measure=lro_share_fecundity]:.0%} and
    {findings.value[group=plants;subset=all;clutch=poisson;measure=lro_share_fecundity]:.0%} with
    Poisson clutches, because the early deaths of offspring then count as their parent's fecundity
    luck.

variance_link:
  module: figures
  tables: [findings, luck]
  new: true
  title: Why variance in LRO goes with variance in lifespan
  caption: >-
    (A, B) The variance of weighted LRO against the variance of lifespan, and against its own mean.
    A point is a species' median, and arrowheads are off scale. (C, D) Kendall's τ among species
    between the variances of lifespan and of LRO. The null keeps the relation of LRO's variance to
    its mean, and shuffles what is left among species; a grey band holds 95% of the shuffles. (E, F)
    The slope of the log variance of LRO on that of lifespan, with log mean LRO held fixed. A longer
    life may be what raises the mean, so this does not show that lifespan has no effect. LRO is
    lifetime reproductive output: raw LRO counts every offspring, and weighted LRO counts each by
    its own chance of breeding. In brackets after a row's name is its number of species. Clutches
    are Poisson unless a row says otherwise. Unflagged models have none of the doubts that flags.csv
    lists.
  finding: >-
    Species with more variable lifespans have more variable weighted LRO (τ =
    {findings.value[group=animals;subset=all;clutch=poisson;measure=lro_tau_lifespan_var]:.2f} in
    animals and
    {findings.value[group=plants;subset=all;clutch=poisson;measure=lro_tau_lifespan_var]:.2f} in
    plants). But if the variance of LRO depended only on its mean, τ would still be
    {findings.null[group=animals;subset=all;clutch=poisson;measure=lro_tau_lifespan_var]:.2f} and
    {findings.null[group=plants;subset=all;clutch=poisson;measure=lro_tau_lifespan_var]:.2f}. With
    mean LRO held fixed, the log-log slopes are only
    {findings.value[group=animals;subset=all;clutch=poisson;measure=lro_slope_given_mean]:.2f} and
    {findings.value[group=plants;subset=all;clutch=poisson;measure=lro_slope_given_mean]:.2f}. For
    raw LRO they are negative
    ({findings.value[group=animals;subset=all;clutch=poisson;measure=lro_raw_slope_given_mean]:.2f}
    and
    {findings.value[group=plants;subset=all;clutch=poisson;measure=lro_raw_slope_given_mean]:.2f}),
    though near 0 in mammals and birds. The τ of
    {findings.value[group=animals;subset=all;clutch=poisson;measure=lro_raw_tau_lifespan_var]:.2f}
    for raw LRO in all animals pools classes that differ: it is
    {findings.value[group=animals;subset=Mammalia;clutch=poisson;measure=lro_raw_tau_lifespan_var]:.2f}
    in mammals,
    {findings.value[group=animals;subset=Aves;clutch=poisson;measure=lro_raw_tau_lifespan_var]:.2f}
    in birds and
    {findings.value[group=animals;subset=Actinopterygii;clutch=poisson;measure=lro_raw_tau_lifespan_var]:.2f}
    in ray-finned fish.

growth:
  module: figures
  tables: [findings]
  new: true
  title: The extra variance of growing populations
  caption: >-
    The variance in growing populations (λ > 1) divided by that in shrinking ones (λ < 1). A to C
    compare the populations of one species, in the species that have both kinds. D compares those of
    all species, and has no rows for subsets of them. Open diamonds are the ratios as observed.
    Filled points hold mean LRO fixed,
    by a piecewise linear regression on logarithms. The mean is that of raw LRO in B, and
    of weighted LRO in the others. A ratio of 1 is no difference. Grey bands are the 95% intervals of
    the observed ratios. The widest intervals are cut at the edge. Growth and mean LRO go so closely
    together that they cannot be wholly told apart. LRO is lifetime reproductive output: raw LRO
    counts every offspring, and weighted LRO counts each by its own chance of breeding. In brackets
    after a row's name is its number of species in A. Clutches are Poisson unless a row says
    otherwise. Unflagged models have none of the doubts that flags.csv lists.
  finding: >-
    Hernández et al. could not explain why lifespan and LRO vary more in growing populations than in
    shrinking ones. Mean LRO accounts for most of the difference. Within a species, growing
    populations have
    {findings.value[group=animals;subset=all;clutch=poisson;measure=lro_var_growing_within]:.0f}
    times the variance in weighted LRO in animals and
    {findings.value[group=plants;subset=all;clutch=poisson;measure=lro_var_growing_within]:.0f}
    times in plants, but at the same mean LRO only
    {findings.value[group=animals;subset=all;clutch=poisson;measure=lro_var_growing_within_given_mean]:.2f}
    and
    {findings.value[group=plants;subset=all;clutch=poisson;measure=lro_var_growing_within_given_mean]:.2f}
    times. For the variance of lifespan, ratios of
    {findings.value[group=animals;subset=all;clutch=poisson;measure=lifespan_var_growing_within]:.2f}
    and
    {findings.value[group=plants;subset=all;clutch=poisson;measure=lifespan_var_growing_within]:.2f}
    fall to
    {findings.value[group=animals;subset=all;clutch=poisson;measure=lifespan_var_growing_within_given_mean]:.2f}
    and
    {findings.value[group=plants;subset=all;clutch=poisson;measure=lifespan_var_growing_within_given_mean]:.2f},
    whose intervals include 1. More of the difference in weighted LRO remains when populations of
    different species are compared too: ratios of
    {findings.value[group=animals;subset=all;clutch=poisson;measure=lro_var_growing_among]:,.0f} and
    {findings.value[group=plants;subset=all;clutch=poisson;measure=lro_var_growing_among]:,.0f} then
    fall to
    {findings.value[group=animals;subset=all;clutch=poisson;measure=lro_var_growing_among_given_mean]:.1f}
    and
    {findings.value[group=plants;subset=all;clutch=poisson;measure=lro_var_growing_among_given_mean]:.1f}.

years:
  module: figures
  tables: [findings]
  new: true
  title: Good and bad years
  caption: >-
    The share of the variance in LRO that differences among years make, in populations with at least
    three yearly matrices. A population is screened by its mean matrix, so its worst and best years
    count. Years are taken as equally likely and independent. Sampling error also makes years
    differ, and the databases give no sample sizes. The null is therefore a simulated study in which
    every year has the mean matrix. It lasts as many years as the real study, and follows 25
    individuals in each stage; a larger study would have less error. C has only the populations
    with an extreme year, which would fail screening on its own, and its null leaves such years out.
    C is given only for Poisson clutches, and for rows with at least five such species.
    A grey band is the null's 95% interval. LRO is lifetime reproductive output: raw LRO counts
    every offspring, and weighted LRO counts each by its own chance of breeding. In brackets after a
    row's name is its number of species in A. Clutches are Poisson unless a row says otherwise.
  finding: >-
    Differences among years make
    {findings.value[group=plants;subset=all;clutch=poisson;measure=lro_raw_share_years]:.1%} of the
    variance in raw LRO in the median plant species. Sampling error alone would give
    {findings.null[group=plants;subset=all;clutch=poisson;measure=lro_raw_share_years]:.1%} in a
    study of 25 individuals per stage. Most of these species are perennial herbs; in trees the share
    is only
    {findings.value[group=plants;subset=Tree;clutch=poisson;measure=lro_raw_share_years]:.1%}, and
    in the few shrubs it is higher but uncertain. In animals the share is
    {findings.value[group=animals;subset=all;clutch=poisson;measure=lro_raw_share_years]:.1%}, which
    sampling error alone could explain
    ({findings.null[group=animals;subset=all;clutch=poisson;measure=lro_raw_share_years]:.1%}).
    Extreme years matter: in the
    {findings.n_species[group=plants;subset=all;clutch=poisson;measure=lro_raw_share_years_where_cut]:d}
    plant species with years that would fail screening on their own, the share is
    {findings.value[group=plants;subset=all;clutch=poisson;measure=lro_raw_share_years_where_cut]:.0%}
    with those years and
    {findings.null[group=plants;subset=all;clutch=poisson;measure=lro_raw_share_years_where_cut]:.0%}
    without them.

treatments:
  module: figures
  tables: [findings]
  new: true
  title: Do experimental treatments change inequality in reproduction?
  caption: >-
    Inequality in raw lifetime reproductive output (LRO), measured as its variance over its squared
    mean (the opportunity for selection). That of each treated matrix is divided by that of the
    untreated matrices of the same study. Treatments are as the databases label them, from grazing
    and fire to added pollen, and not all are randomised. (B, C) The pairs are split by whether the
    treated matrix has the lower or the higher growth rate λ. The placebo shows what this gives
    without any treatment: it pairs each untreated matrix with the other untreated ones and splits
    them in the same way, and a grey band is its 95% interval. The widest intervals are cut at the
    edge. In brackets after a row's name is its number of species in A. Clutches are Poisson unless
    a row says otherwise.
  finding: >-
    Treatments change inequality in raw LRO (its variance over its squared mean) in no consistent
    direction. In the median plant species it is
    {findings.value[group=plants;subset=all;clutch=poisson;measure=treatment_all]:.2f} times that of
    the controls (95% interval
    {findings.low[group=plants;subset=all;clutch=poisson;measure=treatment_all]:.2f} to
    {findings.high[group=plants;subset=all;clutch=poisson;measure=treatment_all]:.2f}), and in the
    median animal species
    {findings.value[group=animals;subset=all;clutch=poisson;measure=treatment_all]:.2f} times
    ({findings.low[group=animals;subset=all;clutch=poisson;measure=treatment_all]:.2f} to
    {findings.high[group=animals;subset=all;clutch=poisson;measure=treatment_all]:.2f}). Treated
    plant populations with a lower λ than their controls are
    {findings.value[group=plants;subset=all;clutch=poisson;measure=treatment_lower_lambda]:.2f}
    times as unequal. But untreated populations with a lower λ are
    {findings.null[group=plants;subset=all;clutch=poisson;measure=treatment_lower_lambda]:.2f} times
    as unequal too, so this is no evidence of an effect of treatment.

drift:
  module: figures
  tables: [findings, luck, drift]
  new: true
  title: Genetic drift, growth and life history
  caption: >-
    The effective population size Ne over the number of adults; a lower ratio means more genetic
    drift. It is given for each model as published, and for the model made stationary (λ = 1) by
    dividing its fecundities by the net reproductive rate R0. (A, B) A point is a species' median,
    and arrowheads are off scale. (C to F) Kendall's τ of the ratio with each trait, among species.
    A growing population is larger by the next generation, which by itself raises Ne. So the null in
    C gives each species the R0 of another, and that in D to F shuffles the traits. Grey bands hold
    95% of the shuffles. Males are taken to be like females, and individuals to differ only by luck.
    In brackets after a row's name is its number of species. Clutches are Poisson unless a row says
    otherwise. Unflagged models have none of the doubts that flags.csv lists.
  finding: >-
    Hernández et al. predict more genetic drift, and so a lower Ne per adult, in growing populations
    of long-lived, iteroparous species. There is little sign that population growth has this effect.
    Ne per adult rises with λ (τ =
    {findings.value[group=animals;subset=all;clutch=poisson;measure=ne_tau_lambda]:.2f} in animals
    and {findings.value[group=plants;subset=all;clutch=poisson;measure=ne_tau_lambda]:.2f} in
    plants), though by no more than the increase in numbers alone would give
    ({findings.null[group=animals;subset=all;clutch=poisson;measure=ne_tau_lambda]:.2f} and
    {findings.null[group=plants;subset=all;clutch=poisson;measure=ne_tau_lambda]:.2f}). Once each
    model is made stationary, τ with its former λ is
    {findings.value[group=animals;subset=all;clutch=poisson;measure=ne_stationary_tau_lambda]:.2f}
    in animals and
    {findings.value[group=plants;subset=all;clutch=poisson;measure=ne_stationary_tau_lambda]:.2f} in
    plants, where it is weakly in the predicted direction. The prediction about life history has
    weak support, which depends on how clutch size is assumed to vary. In stationary populations
    with Poisson clutches, Ne per adult falls with iteroparity
    ({findings.value[group=animals;subset=all;clutch=poisson;measure=ne_stationary_tau_iteroparity]:.2f}
    and
    {findings.value[group=plants;subset=all;clutch=poisson;measure=ne_stationary_tau_iteroparity]:.2f})
    and with longevity
    ({findings.value[group=animals;subset=all;clutch=poisson;measure=ne_stationary_tau_longevity]:.2f}
    and
    {findings.value[group=plants;subset=all;clutch=poisson;measure=ne_stationary_tau_longevity]:.2f}).
    With overdispersed clutches, τ with iteroparity is only
    {findings.value[group=animals;subset=all;clutch=overdispersed;measure=ne_stationary_tau_iteroparity]:.2f}
    and
    {findings.value[group=plants;subset=all;clutch=overdispersed;measure=ne_stationary_tau_iteroparity]:.2f}.

funnel:
  module: figures
  tables: [funnel, summary]
  new: true
  title: Which records and species are kept
  caption: >-
    The number of species and of records left after each screening criterion. Bars count species,
    and grey shows those lost at that step. An IPM is an integral projection model. Unlike Hernández
    et al., we keep life cycles that are reducible or periodic, and mean matrices unless the
    matrices that they average are kept. Subspecies count as their species. docs/findings.md gives
    the reason for each criterion.
  finding: >-
    Of {funnel.n_species[group=animals;kind=mpm;step=records]:,.0f} animal and
    {funnel.n_species[group=plants;kind=mpm;step=records]:,.0f} plant species with matrix models,
    {funnel.n_species[group=animals;kind=mpm;step=not a repeated mean]:,.0f} and
    {funnel.n_species[group=plants;kind=mpm;step=not a repeated mean]:,.0f} have one whose luck can
    soundly be computed. The IPMs bring these to {summary.value[group=animals;measure=species]:d}
    and {summary.value[group=plants;measure=species]:d}. They are the species that people chose to
    study, and not a random sample of life.
