# Each key names a function that draws. pipeline/contents.py explains the fields.

fig1:
  module: figures
  tables: [outcomes, table1]
  title: Lifetime reproduction across populations
  caption: >-
    Histograms of five statistics of raw LRO, with one value for each model. Lifetime reproductive
    output (LRO) counts every offspring, and assumes Poisson clutches. The paper trims the extreme
    values; we keep them, on logarithmic axes. A grey bar counts any that lie beyond an end, such as
    negative ones. The dashed line is the median of all models.
  finding: >-
    A few individuals have most of the offspring, above all in plants. Among models, the median
    skewness of raw LRO is {table1.median[group=animals;outcome=lro_skew]:.3g} in animals and
    {table1.median[group=plants;outcome=lro_skew]:.3g} in plants, assuming Poisson clutches.

fig2:
  module: figures
  tables: [pca_scores, pca_variance, table2, luck]
  title: The main axes of animal life histories
  caption: >-
    (A, B) Models of animals on the first three principal components of sixteen standardised
    outcomes, none of them logged, coloured by class. Each axis gives its share of the variance, and
    is named for the family of outcomes that loads most on it. The names are those that the paper's
    Table 3 uses for animals. Arrowheads point to models beyond the axes, and the farthest is named.
    (C) The loadings. Lifetime reproductive output (LRO) counts every offspring, and assumes Poisson
    clutches. CV is the coefficient of variation, and s.d. the standard deviation. Parity is the CV
    of the ages at which offspring are produced.
  finding: >-
    Animal models differ most in the uncertainty of lifespan and raw LRO, as measured by their
    skewness and kurtosis and by the opportunity for selection
    ({pca_variance.share[group=animals;axis=1]:.1%} of the variance among models), and next in the
    length of the life cycle ({pca_variance.share[group=animals;axis=2]:.1%}).

fig3:
  module: figures
  tables: [pca_scores, pca_variance, table2, luck]
  title: The main axes of plant life histories
  caption: >-
    (A, B) Models of plants on the first three principal components of sixteen standardised
    outcomes, none of them logged, coloured by growth form. Each axis gives its share of the
    variance, and is named for the family of outcomes that loads most on it. The names are the same
    as for animals; the paper's Table 3 calls the second axis of plants "reproductive uncertainty",
    and the third "spread reproduction". Arrowheads point to models beyond the axes, and the
    farthest is named. (C) The loadings. Lifetime reproductive output (LRO) counts every offspring,
    and assumes Poisson clutches. CV is the coefficient of variation, and s.d. the standard
    deviation. Parity is the CV of the ages at which offspring are produced.
  finding: >-
    Plant models differ most in the length of the life cycle
    ({pca_variance.share[group=plants;axis=1]:.1%} of the variance among models), and next in the
    uncertainty of lifespan and raw LRO, as measured by their skewness and kurtosis and by the
    opportunity for selection ({pca_variance.share[group=plants;axis=2]:.1%}).

longevity:
  module: figures
  tables: [outcomes, table1]
  title: Lifespan across populations
  caption: >-
    Histograms of five statistics of the lifespan of all newborns, which the paper calls longevity,
    with one value for each model. CV is the coefficient of variation, and s.d. the standard
    deviation. The paper trims the extreme values; we keep them, on logarithmic axes. A grey bar
    counts any that lie beyond an end, such as negative ones. The dashed line is the median of all
    models.
  finding: >-
    Most individuals die young, and a few live long. Among models, the median skewness of lifespan
    is {table1.median[group=animals;outcome=longevity_skew]:.3g} in animals and
    {table1.median[group=plants;outcome=longevity_skew]:.3g} in plants.

pearson:
  module: figures
  tables: [pearson]
  title: How the sixteen outcomes relate
  caption: >-
    Pearson's r among the sixteen outcomes, with each model as a point. Outcomes with a star are
    logged, which is done wherever all of a group's values are above 0. Values in brackets are not
    significant, with no correction for the number of tests. Lifetime reproductive output (LRO)
    counts every offspring, and assumes Poisson clutches. CV is the coefficient of variation, and
    s.d. the standard deviation. Parity is the CV of the ages at which offspring are produced.
  finding: >-
    Raw LRO is less skewed in models where its mean is higher: r between their logarithms is
    {pearson.r[group=animals;x=lro_mean;y=lro_skew]:.2f} in animals and
    {pearson.r[group=plants;x=lro_mean;y=lro_skew]:.2f} in plants. This is partly built in, because
    we assume Poisson clutches, and a Poisson count is less skewed the larger its mean.

funnel:
  module: figures
  tables: [funnel]
  title: Which models are kept?
  caption: >-
    The number of species and of records left after each screening criterion, in the order of use.
    Bars count species, and grey shows those lost at that step. A species is lost when the last of
    its records is.
  finding: >-
    The paper's criteria keep {funnel.n_species[group=animals;kind=mpm;step=no outlier]:,.0f} of
    {funnel.n_species[group=animals;kind=mpm;step=records]:,.0f} animal species and
    {funnel.n_species[group=plants;kind=mpm;step=no outlier]:,.0f} of
    {funnel.n_species[group=plants;kind=mpm;step=records]:,.0f} plant species. Applied as the paper
    describes them, they keep more records ({funnel.n[group=animals;kind=mpm;step=no outlier]:,.0f}
    and {funnel.n[group=plants;kind=mpm;step=no outlier]:,.0f}) than it reports.
