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
    95% interval. Brackets give the number of species. Clutches are Poisson unless a row says
    otherwise.
  finding: >-
    In the median species,
    {findings.value[group=animals;subset=all;clutch=poisson;measure=never_breed]:.0%} of newborn
    animals and {findings.value[group=plants;subset=all;clutch=poisson;measure=never_breed]:.0%} of
    newborn plants never breed. If every newborn drew its number of offspring from one Poisson
    distribution with the same mean,
    {findings.null[group=animals;subset=all;clutch=poisson;measure=never_breed]:.0%} and
    {findings.null[group=plants;subset=all;clutch=poisson;measure=never_breed]:.0%} would have none.
    Most die before they can breed, so this holds under any clutch law: the shares are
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
  title: The kinds of luck, and the assumed clutch law
  caption: >-
    The shares of the variance in LRO that luck in survival and in clutch size (fecundity luck)
    make. Luck in growth and in the stage at birth makes the rest. No database model says how its
    clutches vary. If they are Poisson, fecundity luck equals mean LRO exactly, so its share is the
    mean over the variance (the null). Fixed clutches have none, and overdispersed clutches of mean
    m have a variance of m + m². LRO is lifetime reproductive output: raw LRO counts every
    offspring, and weighted LRO counts each by its own chance of breeding. Brackets give the number
    of species. Clutches are Poisson unless a row says otherwise.
  finding: >-
    Survival luck makes
    {findings.value[group=animals;subset=all;clutch=poisson;measure=lro_raw_share_survival]:.0%} of
    the variance in raw LRO in the median animal species, and
    {findings.value[group=plants;subset=all;clutch=poisson;measure=lro_raw_share_survival]:.0%} in
    the median plant species. Fecundity luck's share is no finding, since it follows from the
    assumed law: in raw LRO it is 0 with fixed clutches,
    {findings.value[group=animals;subset=all;clutch=poisson;measure=lro_raw_share_fecundity]:.0%}
    and {findings.value[group=plants;subset=all;clutch=poisson;measure=lro_raw_share_fecundity]:.0%}
    with Poisson ones, and
    {findings.value[group=animals;subset=all;clutch=overdispersed;measure=lro_raw_share_fecundity]:.0%}
    and
    {findings.value[group=plants;subset=all;clutch=overdispersed;measure=lro_raw_share_fecundity]:.0%}
    with overdispersed ones. Weighting raises its Poisson share to
    {findings.value[group=animals;subset=all;clutch=poisson;measure=lro_share_fecundity]:.0%} and
    {findings.value[group=plants;subset=all;clutch=poisson;measure=lro_share_fecundity]:.0%}, by
    counting the offspring's own early deaths as their parent's clutch size.

variance_link:
  module: figures
  tables: [findings, luck]
  new: true
  title: The link between the two variances, and mean LRO
  caption: >-
    (A, B) The variance of weighted LRO against the variance of lifespan, and against its own mean.
    A point is a species' median, and arrowheads are off scale. (C, D) Kendall's τ among species
    between the variances of lifespan and of LRO. The null keeps the relation of LRO's variance to
    its mean, and shuffles what is left among species; a grey band holds 95% of the shuffles. (E, F)
    The slope of the log variance of LRO on that of lifespan, with log mean LRO held fixed. A longer
    life may be what raises the mean, so this does not show that lifespan has no effect. LRO is
    lifetime reproductive output: raw LRO counts every offspring, and weighted LRO counts each by
    its own chance of breeding. Brackets give the number of species. Clutches are Poisson unless a
    row says otherwise.
  finding: >-
    Species with more variable lifespans have more variable weighted LRO (τ =
    {findings.value[group=animals;subset=all;clutch=poisson;measure=lro_tau_lifespan_var]:.2f} in
    animals and
    {findings.value[group=plants;subset=all;clutch=poisson;measure=lro_tau_lifespan_var]:.2f} in
    plants), but mean LRO alone would give
    {findings.null[group=animals;subset=all;clutch=poisson;measure=lro_tau_lifespan_var]:.2f} and
    {findings.null[group=plants;subset=all;clutch=poisson;measure=lro_tau_lifespan_var]:.2f}. At the
    same mean, the slopes are only
    {findings.value[group=animals;subset=all;clutch=poisson;measure=lro_slope_given_mean]:.2f} and
    {findings.value[group=plants;subset=all;clutch=poisson;measure=lro_slope_given_mean]:.2f}, and
    in raw LRO they are negative
    ({findings.value[group=animals;subset=all;clutch=poisson;measure=lro_raw_slope_given_mean]:.2f}
    and
    {findings.value[group=plants;subset=all;clutch=poisson;measure=lro_raw_slope_given_mean]:.2f}),
    though not in mammals or birds. For raw LRO, the τ of
    {findings.value[group=animals;subset=all;clutch=poisson;measure=lro_raw_tau_lifespan_var]:.2f}
    in all animals pools classes that differ: it is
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
    How many times the variance of a species' shrinking populations (λ < 1) its growing ones have,
    in the species that have both. Open diamonds are the ratios as observed. Filled points hold mean
    LRO fixed, by a line on logarithms that may bend at the quartiles: raw mean LRO in B, and
    weighted in A and C. A ratio of 1 is no difference. Grey bands are the 95% intervals of the
    observed ratios. The widest intervals are cut at the edge. Growth and mean LRO go so closely
    together that they cannot be wholly told apart. LRO is lifetime reproductive output: raw LRO
    counts every offspring, and weighted LRO counts each by its own chance of breeding. Brackets
    give the number of species. Clutches are Poisson unless a row says otherwise.
  finding: >-
    Hernández et al. could not explain why growing populations have more variance. Mean LRO accounts
    for most of it. Within a species, growing populations have
    {findings.value[group=animals;subset=all;clutch=poisson;measure=lro_var_growing_within]:.0f}
    times the variance in weighted LRO in animals and
    {findings.value[group=plants;subset=all;clutch=poisson;measure=lro_var_growing_within]:.0f}
    times in plants, but at the same mean only
    {findings.value[group=animals;subset=all;clutch=poisson;measure=lro_var_growing_within_given_mean]:.2f}
    and
    {findings.value[group=plants;subset=all;clutch=poisson;measure=lro_var_growing_within_given_mean]:.2f}
    times. Across all species more is left:
    {findings.value[group=animals;subset=all;clutch=poisson;measure=lro_var_growing_among_given_mean]:.1f}
    and
    {findings.value[group=plants;subset=all;clutch=poisson;measure=lro_var_growing_among_given_mean]:.1f}
    times, of
    {findings.value[group=animals;subset=all;clutch=poisson;measure=lro_var_growing_among]:.0f} and
    {findings.value[group=plants;subset=all;clutch=poisson;measure=lro_var_growing_among]:.0f}. For
    the variance of lifespan within a species, ratios of
    {findings.value[group=animals;subset=all;clutch=poisson;measure=lifespan_var_growing_within]:.2f}
    and
    {findings.value[group=plants;subset=all;clutch=poisson;measure=lifespan_var_growing_within]:.2f}
    fall to
    {findings.value[group=animals;subset=all;clutch=poisson;measure=lifespan_var_growing_within_given_mean]:.2f}
    and
    {findings.value[group=plants;subset=all;clutch=poisson;measure=lifespan_var_growing_within_given_mean]:.2f},
    whose intervals include 1.

years:
  module: figures
  tables: [findings]
  new: true
  title: Good and bad years
  caption: >-
    The share of the variance in LRO that differences among years make, in populations with at least
    three yearly matrices. A population is screened by its mean matrix, so its worst and best years
    count. Years are taken as equally likely and independent. Sampling error also makes years
    differ, and the databases give no sample sizes. The null is therefore a simulated study of the
    mean matrix, of as many years, that follows 25 individuals in each stage. A grey band is its 95%
    interval. LRO is lifetime reproductive output: raw LRO counts every offspring, and weighted LRO
    counts each by its own chance of breeding. Brackets give the number of species. Clutches are
    Poisson unless a row says otherwise.
  finding: >-
    Years make
    {findings.value[group=plants;subset=all;clutch=poisson;measure=lro_raw_share_years]:.1%} of the
    variance in raw LRO in the median plant species, where sampling error would give
    {findings.null[group=plants;subset=all;clutch=poisson;measure=lro_raw_share_years]:.1%} with 25
    individuals a stage, and
    {findings.value[group=plants;subset=all;clutch=poisson;measure=lro_raw_share_sampling_100]:.1%}
    with 100. Most are perennial herbs; in trees the share is only
    {findings.value[group=plants;subset=Tree;clutch=poisson;measure=lro_raw_share_years]:.1%}. In
    animals,
    {findings.value[group=animals;subset=all;clutch=poisson;measure=lro_raw_share_years]:.1%} is
    about the
    {findings.null[group=animals;subset=all;clutch=poisson;measure=lro_raw_share_years]:.1%} that
    such small samples would give. Extreme years matter: in the
    {findings.n_species[group=plants;subset=all;clutch=poisson;measure=lro_raw_share_years_where_cut]:d}
    plant species that would lose some years to screening, the share is
    {findings.value[group=plants;subset=all;clutch=poisson;measure=lro_raw_share_years_where_cut]:.0%}
    with them and
    {findings.null[group=plants;subset=all;clutch=poisson;measure=lro_raw_share_years_where_cut]:.0%}
    without.

treatments:
  module: figures
  tables: [findings]
  new: true
  title: Treatments, against a placebo
  caption: >-
    Inequality in raw lifetime reproductive output (LRO), as its variance over its squared mean, in
    treated matrices over that in the untreated ones of the same study. Treatments are as the
    databases label them, from grazing and fire to added pollen, and not all are randomised. (B, C)
    The pairs are split by their growth rate λ. The placebo pairs each untreated matrix with the
    other untreated ones and splits them in the same way, and a grey band is its 95% interval.
    Brackets give the number of species in A. Clutches are Poisson unless a row says otherwise.
  finding: >-
    Treatments change inequality in no consistent direction: in the median plant species it is
    {findings.value[group=plants;subset=all;clutch=poisson;measure=treatment_all]:.2f} times the
    control's (95% interval
    {findings.low[group=plants;subset=all;clutch=poisson;measure=treatment_all]:.2f} to
    {findings.high[group=plants;subset=all;clutch=poisson;measure=treatment_all]:.2f}), and in the
    median animal species
    {findings.value[group=animals;subset=all;clutch=poisson;measure=treatment_all]:.2f} times
    ({findings.low[group=animals;subset=all;clutch=poisson;measure=treatment_all]:.2f} to
    {findings.high[group=animals;subset=all;clutch=poisson;measure=treatment_all]:.2f}). Where λ is
    lower, the ratio in plants is
    {findings.value[group=plants;subset=all;clutch=poisson;measure=treatment_lower_lambda]:.2f}. But
    untreated matrices give
    {findings.null[group=plants;subset=all;clutch=poisson;measure=treatment_lower_lambda]:.2f}, so
    that says nothing about treatments.

drift:
  module: figures
  tables: [findings, luck, drift]
  new: true
  title: Genetic drift, growth and life history
  caption: >-
    The effective population size Ne over the number of adults; a lower ratio means more genetic
    drift. It is given for each model as published, and made stationary by dividing its fecundities
    by the net reproductive rate R0. (A, B) A point is a species' median, and arrowheads are off
    scale. (C to F) Kendall's τ of the ratio with each trait, among species. A growing population is
    larger by the next generation, which raises Ne by construction. So the null in C gives each
    species the R0 of another, and that in D to F shuffles the traits. Grey bands hold 95% of the
    shuffles. Males are taken to be like females, and individuals to differ only by luck. Brackets
    give the number of species. Clutches are Poisson unless a row says otherwise.
  finding: >-
    Hernández et al. predict more drift in growing populations of long-lived, iteroparous species.
    For growth, there is little sign of it. Ne per adult rises with λ (τ =
    {findings.value[group=animals;subset=all;clutch=poisson;measure=ne_tau_lambda]:.2f} in animals
    and {findings.value[group=plants;subset=all;clutch=poisson;measure=ne_tau_lambda]:.2f} in
    plants), though by no more than it does by construction
    ({findings.null[group=animals;subset=all;clutch=poisson;measure=ne_tau_lambda]:.2f} and
    {findings.null[group=plants;subset=all;clutch=poisson;measure=ne_tau_lambda]:.2f}); made
    stationary, τ is
    {findings.value[group=animals;subset=all;clutch=poisson;measure=ne_stationary_tau_lambda]:.2f}
    and
    {findings.value[group=plants;subset=all;clutch=poisson;measure=ne_stationary_tau_lambda]:.2f},
    which leaves a weak trend in the predicted direction in plants alone. For life history it holds
    only weakly, and depends on the assumed clutches. In stationary populations with Poisson ones,
    Ne per adult falls with iteroparity
    ({findings.value[group=animals;subset=all;clutch=poisson;measure=ne_stationary_tau_iteroparity]:.2f}
    and
    {findings.value[group=plants;subset=all;clutch=poisson;measure=ne_stationary_tau_iteroparity]:.2f})
    and with longevity
    ({findings.value[group=animals;subset=all;clutch=poisson;measure=ne_stationary_tau_longevity]:.2f}
    and
    {findings.value[group=plants;subset=all;clutch=poisson;measure=ne_stationary_tau_longevity]:.2f}).
    With overdispersed ones, τ with iteroparity is only
    {findings.value[group=animals;subset=all;clutch=overdispersed;measure=ne_stationary_tau_iteroparity]:.2f}
    and
    {findings.value[group=plants;subset=all;clutch=overdispersed;measure=ne_stationary_tau_iteroparity]:.2f}.

funnel:
  module: figures
  tables: [funnel, summary]
  new: true
  title: Which records and species are kept
  caption: >-
    What is left after each criterion. Unlike Hernández et al., we keep life cycles that are
    reducible or periodic, and mean matrices that repeat no kept year. Subspecies count as their
    species. docs/findings.md gives the reason for each criterion.
  finding: >-
    Of {summary.value[group=animals;measure=species_before]:d} animal and
    {summary.value[group=plants;measure=species_before]:d} plant species in the databases,
    {summary.value[group=animals;measure=species]:d} and
    {summary.value[group=plants;measure=species]:d} have a model whose luck can soundly be computed.
    They are the species that people chose to study, and no random sample of life.
