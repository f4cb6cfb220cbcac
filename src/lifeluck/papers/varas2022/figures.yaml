# Each key names a function that draws. pipeline/contents.py explains the fields.

fig1:
  module: figures
  tables: [outcomes, table1]
  title: Lifetime reproduction across populations
  caption: >-
    Histograms over models of five statistics of raw lifetime reproductive output (LRO), which
    counts every offspring. Except for the mean, a grey bar counts the highest tenth, which the
    paper leaves out with the lowest. The dashed line is the median of all models.
  finding: >-
    Raw LRO is strongly skewed: over models, its median skewness is
    {table1.median[group=animals;outcome=lro_skew]:.3g} in animals and
    {table1.median[group=plants;outcome=lro_skew]:.3g} in plants.

fig2:
  module: figures
  tables: [pca_scores, pca_variance, table2, luck]
  title: The main axes of animal life histories
  caption: >-
    (A, B) Models of animals on the first three principal axes of sixteen standardised outcomes,
    coloured by class. Each axis is named for the family of outcomes that loads most on it, with its
    share of the variance. Arrowheads lie off scale, and the farthest is named. (C) The loadings.
    LRO is raw: it counts every offspring. CV is the coefficient of variation, and s.d. the standard
    deviation.
  finding: >-
    Among animal models, the first axis ({pca_variance.share[group=animals;axis=1]:.0%} of the
    variance) is uncertainty in raw LRO and lifespan, and the second
    ({pca_variance.share[group=animals;axis=2]:.0%}) is the length of the life cycle.

fig3:
  module: figures
  tables: [pca_scores, pca_variance, table2, luck]
  title: The main axes of plant life histories
  caption: >-
    (A, B) Models of plants on the first three principal axes of sixteen standardised outcomes,
    coloured by growth form. Each axis is named for the family of outcomes that loads most on it,
    with its share of the variance. Arrowheads lie off scale, and the farthest is named. (C) The
    loadings. LRO is raw: it counts every offspring. CV is the coefficient of variation, and s.d.
    the standard deviation.
  finding: >-
    Among plant models, the first axis ({pca_variance.share[group=plants;axis=1]:.0%} of the
    variance) is the length of the life cycle, and the second
    ({pca_variance.share[group=plants;axis=2]:.0%}) is uncertainty in raw LRO and lifespan.

longevity:
  module: figures
  tables: [outcomes, table1]
  title: Lifespan across populations
  caption: >-
    Histograms over models of five statistics of the lifespan of all newborns, which the paper calls
    longevity. CV is the coefficient of variation, and s.d. the standard deviation. A grey bar
    counts the highest tenth. The dashed line is the median of all models.
  finding: >-
    Over models, the median skewness of lifespan is
    {table1.median[group=animals;outcome=longevity_skew]:.3g} in animals and
    {table1.median[group=plants;outcome=longevity_skew]:.3g} in plants.

pearson:
  module: figures
  tables: [pearson]
  title: How the sixteen outcomes relate
  caption: >-
    Pearson's r among the sixteen outcomes, with each model as a point, as logarithms where all
    their values are above 0. Hatched values are not significant, with no correction for the number
    of tests. LRO is raw: it counts every offspring. CV is the coefficient of variation, and s.d.
    the standard deviation.
  finding: >-
    Over models, raw LRO is less skewed where its mean is higher: r is
    {pearson.r[group=animals;x=lro_mean;y=lro_skew]:.2f} in animals and
    {pearson.r[group=plants;x=lro_mean;y=lro_skew]:.2f} in plants.

funnel:
  module: figures
  tables: [funnel]
  title: Which models are kept?
  caption: >-
    The number of records left after each screening criterion, in the order of use. Grey shows those
    lost at that step. In the paper's own study, a diamond marks the number that the paper kept.
  finding: >-
    The paper's criteria, as it describes them, keep
    {summary.value[group=animals;measure=kept_mpm]:,.0f} animal and
    {summary.value[group=plants;measure=kept_mpm]:,.0f} plant matrices, more than it reports.
