# Each key names a function that draws. pipeline/contents.py explains the fields.

fig1:
  module: luck_measures
  tables: [luck, flags, correlations, given_mean]
  title: Luck in lifespan against luck in reproduction
  caption: >-
    (A) Kendall's τ among the variance and skewness of lifespan and of weighted LRO. (B, C) Variance
    in LRO against variance in lifespan, coloured by population growth rate. The titles also give τ
    for raw LRO, which counts every offspring, and the log-log slope among species, alone and with
    mean weighted LRO held fixed. (D, E) Skewness of LRO against skewness of lifespan. (F, G)
    Skewness against variance of LRO, coloured by variance in lifespan; a Poisson distribution would
    lie on the dotted line. Each point is a model. Crosses mark models flagged as implausible, and
    arrowheads point to models beyond the axes. The solid line is a running median. Kendall's τ is
    given among models, and among species (each as the median of its models). Weighted lifetime
    reproductive output (LRO) counts each offspring by its own chance of breeding, and clutch sizes
    are assumed to be Poisson.
  finding: >-
    As in the paper, models with more variable lifespans have more variable weighted LRO: τ is
    {correlations.tau[group=animals;x=lifespan_var;y=lro_var]:.2f} in animals and
    {correlations.tau[group=plants;x=lifespan_var;y=lro_var]:.2f} in plants, or
    {correlations.tau_species[group=animals;x=lifespan_var;y=lro_var]:.2f} and
    {correlations.tau_species[group=plants;x=lifespan_var;y=lro_var]:.2f} when each species counts
    once. The link is weaker for raw LRO
    ({correlations.tau[group=animals;x=lifespan_var;y=lro_raw_var]:.2f} and
    {correlations.tau[group=plants;x=lifespan_var;y=lro_raw_var]:.2f} among models). Mean LRO
    accounts for nearly all of the link: with mean weighted LRO held fixed, the log-log slope among
    species falls from {given_mean.slope_alone[group=animals;x=lifespan_var;y=lro_var]:.2f} to
    {given_mean.slope[group=animals;x=lifespan_var;y=lro_var]:.2f} in animals, and from
    {given_mean.slope_alone[group=plants;x=lifespan_var;y=lro_var]:.2f} to
    {given_mean.slope[group=plants;x=lifespan_var;y=lro_var]:.2f} in plants.

fig2:
  module: life_history
  tables: [luck, correlations]
  title: Luck and life history
  caption: >-
    Kendall's τ (A) among life-history traits and (B) between those traits and the measures of luck,
    with each model as a point, as in the paper. (C) As B, with each species as a point. Values in
    brackets are not significant, with no correction for the number of tests. Longevity is the mean
    lifespan of those that breed and survive their first breeding, so models in which breeding is
    always fatal have none. Precocity is how early in life breeding starts (1 − age at maturity /
    longevity), iteroparity is how widely breeding is spread over ages, and clutch size is the
    number of offspring per adult and time step. Weighted lifetime reproductive output (LRO) counts
    each offspring by its own chance of breeding, and clutch sizes are assumed to be Poisson.
  finding: >-
    Long-lived species have much more variable lifespans (τ among species is
    {correlations.tau_species[group=animals;x=lifespan_var;y=longevity]:.2f} in animals and
    {correlations.tau_species[group=plants;x=lifespan_var;y=longevity]:.2f} in plants), but their
    weighted LRO is not detectably more variable than that of short-lived species
    ({correlations.tau_species[group=animals;x=lro_var;y=longevity]:.2f} and
    {correlations.tau_species[group=plants;x=lro_var;y=longevity]:.2f}). The paper found more
    variable LRO in long-lived animals. We find that only when each model counts as a point (τ =
    {correlations.tau[group=animals;x=lro_var;y=longevity]:.2f}).

fig3:
  module: kinds_of_luck
  tables: [shares, summary]
  title: Which luck makes reproduction vary?
  caption: >-
    The shares of each model's variance in lifetime reproductive output (LRO) that are due to luck
    in surviving, in growing and in the number of offspring at each breeding. The upper half is the
    paper's figure: its LRO is weighted, so that each offspring counts by its own chance of
    breeding. The lower half is for raw LRO, which counts every offspring. Clutch sizes are assumed
    to be Poisson. Birth-state luck is not shown.
  finding: >-
    As in the paper, survival and fecundity luck make most of the variance in weighted LRO. In the
    median species, survival luck makes
    {summary.value[group=animals;measure=species_median_share_lro_var_survival]:.0%} in animals and
    {summary.value[group=plants;measure=species_median_share_lro_var_survival]:.0%} in plants, and
    fecundity luck {summary.value[group=animals;measure=species_median_share_lro_var_fecundity]:.0%}
    and {summary.value[group=plants;measure=species_median_share_lro_var_fecundity]:.0%}. But the
    share of fecundity luck rests on assuming Poisson clutches, and weighting adds the offspring's
    own luck in survival to it. In raw LRO, fecundity luck makes only
    {summary.value[group=animals;measure=species_median_share_lro_raw_var_fecundity]:.0%} and
    {summary.value[group=plants;measure=species_median_share_lro_raw_var_fecundity]:.0%}.

fig4:
  module: kinds_of_luck
  tables: [luck, flags, quartiles, summary]
  title: Kinds of luck along the life histories of animals
  caption: >-
    Shares of the variance in weighted LRO of animals, against (A) population growth rate, (B)
    precocity, (C) iteroparity and (D) weighted clutch size. Precocity is how early in life breeding
    starts (1 − age at maturity / longevity), iteroparity is how widely breeding is spread over
    ages, and clutch size is the number of offspring per adult and time step. Points are medians in
    bins that hold equal numbers of models, and bands join the quartiles. Weighted lifetime
    reproductive output (LRO) counts each offspring by its own chance of breeding, and clutch sizes
    are assumed to be Poisson.
  finding: >-
    As in the paper, fecundity luck is the largest kind of luck in shrinking populations. There it
    makes
    {summary.value[group=animals;measure=species_median_share_lro_var_fecundity_shrinking]:.0%} of
    the variance in weighted LRO in the median animal species, against
    {summary.value[group=animals;measure=species_median_share_lro_var_fecundity_growing]:.0%} in
    growing populations. This follows from weighting and from assuming Poisson clutches, under which
    the variance due to fecundity luck equals mean LRO. In raw LRO its shares are only
    {summary.value[group=animals;measure=species_median_share_lro_raw_var_fecundity_shrinking]:.0%}
    and
    {summary.value[group=animals;measure=species_median_share_lro_raw_var_fecundity_growing]:.0%}.

fig5:
  module: kinds_of_luck
  tables: [luck, flags, quartiles, summary]
  title: Kinds of luck along the life histories of plants
  caption: >-
    Shares of the variance in weighted LRO of plants, against (A) population growth rate, (B)
    generation time, (C) longevity and (D) precocity (how early in life breeding starts). Longevity
    is the mean lifespan of those that breed and survive their first breeding, so models in which
    breeding is always fatal have none. Points are medians in bins that hold equal numbers of
    models, and bands join the quartiles. Arrowheads stand for a bin that lies beyond all plausible
    models, as with generation times of over 1,000 years; two may coincide. Weighted lifetime reproductive output
    (LRO) counts each offspring by its own chance of breeding, and clutch sizes are assumed to be
    Poisson.
  finding: >-
    As in the paper, fecundity luck is the largest kind of luck in shrinking populations. There it
    makes {summary.value[group=plants;measure=species_median_share_lro_var_fecundity_shrinking]:.0%}
    of the variance in weighted LRO in the median plant species, against
    {summary.value[group=plants;measure=species_median_share_lro_var_fecundity_growing]:.0%} in
    growing populations. This follows from weighting and from assuming Poisson clutches, under which
    the variance due to fecundity luck equals mean LRO. In raw LRO its shares are only
    {summary.value[group=plants;measure=species_median_share_lro_raw_var_fecundity_shrinking]:.0%}
    and
    {summary.value[group=plants;measure=species_median_share_lro_raw_var_fecundity_growing]:.0%}.

fig6:
  module: kinds_of_luck
  tables: [shares, summary]
  title: Which luck makes reproduction skewed?
  caption: >-
    The shares of each model's skewness of weighted LRO that are due to survival, growth and
    fecundity luck. A share is negative where that luck lowers the skewness, so another can pass
    100%. Counts are on a log scale, and grey bars count the models beyond each end. The dashed line
    is the median of the models. The title also gives the median among species. Weighted lifetime
    reproductive output (LRO) counts each offspring by its own chance of breeding, and clutch sizes
    are assumed to be Poisson.
  finding: >-
    As in the paper, survival luck makes all the skewness of weighted LRO. Its share in the median
    species is {summary.value[group=animals;measure=species_median_share_lro_skew_survival]:.0%} in
    animals and {summary.value[group=plants;measure=species_median_share_lro_skew_survival]:.0%} in
    plants, assuming Poisson clutches. It passes 100% because the other kinds of luck reduce the
    skewness.

figS1:
  module: luck_measures
  tables: [luck, flags, regressions]
  title: Variance in LRO against variance in lifespan, by taxon
  caption: >-
    Variance in weighted LRO against variance in lifespan. The commonest classes of animals and
    growth forms of plants each have a panel, with two straight lines fitted to the logarithms of
    all their models, on scale or off: by least squares, as in the paper, and by the robust
    Theil-Sen method, which a few extreme models cannot move. In brackets is the 95% interval of the
    least-squares slope, from resampling species. Each point is a model. Crosses mark models flagged
    as implausible, and arrowheads point to models beyond the axes. Weighted lifetime reproductive
    output (LRO) counts each offspring by its own chance of breeding, and clutch sizes are assumed
    to be Poisson.
  finding: >-
    Variance in weighted LRO rises with variance in lifespan in each of the commonest taxa. The
    log-log slope is {regressions.slope[group=animals;taxon=Mammalia;x=lifespan_var;y=lro_var]:.2f}
    in mammals, {regressions.slope[group=animals;taxon=Aves;x=lifespan_var;y=lro_var]:.2f} in birds,
    {regressions.slope[group=plants;taxon=Herbaceous perennial;x=lifespan_var;y=lro_var]:.2f} in
    perennial herbs and {regressions.slope[group=plants;taxon=Tree;x=lifespan_var;y=lro_var]:.2f} in
    trees. Only in epiphytes does the slope's 95% interval include 0. Mean LRO is not held fixed
    here; Figure 1 shows that it accounts for nearly all of the link.

figS2:
  module: luck_measures
  tables: [luck, flags, correlations]
  title: Variance in LRO against variance in lifespan, by number of stages
  caption: >-
    Variance in weighted LRO against variance in lifespan, coloured by the number of stages in the
    matrix. Integral projection models are left out. Each point is a model. Crosses mark models
    flagged as implausible, and arrowheads point to models beyond the axes. The solid line is a
    running median. Weighted lifetime reproductive output (LRO) counts each offspring by its own
    chance of breeding, and clutch sizes are assumed to be Poisson.
  finding: >-
    Models with the same number of stages form bands and clusters, as the paper saw. But among
    species, the number of stages is only weakly correlated with either variance: its τ with
    variance in lifespan is {correlations.tau_species[group=animals;x=lifespan_var;y=n_stages]:.2f}
    in animals and {correlations.tau_species[group=plants;x=lifespan_var;y=n_stages]:.2f} in plants,
    and with variance in weighted LRO
    {correlations.tau_species[group=animals;x=lro_var;y=n_stages]:.2f} and
    {correlations.tau_species[group=plants;x=lro_var;y=n_stages]:.2f}.

figS3:
  module: luck_measures
  tables: [luck, flags, regressions]
  title: Skewness of LRO against skewness of lifespan, by taxon
  caption: >-
    Skewness of weighted LRO against skewness of lifespan. The commonest classes of animals and
    growth forms of plants each have a panel, with two straight lines fitted to the logarithms of
    all their models, on scale or off: by least squares, as in the paper, and by the robust
    Theil-Sen method, which a few extreme models cannot move. In brackets is the 95% interval of the
    least-squares slope, from resampling species. Each point is a model. Crosses mark models flagged
    as implausible, and arrowheads point to models beyond the axes. Weighted lifetime reproductive
    output (LRO) counts each offspring by its own chance of breeding, and clutch sizes are assumed
    to be Poisson.
  finding: >-
    Skewness of weighted LRO rises with skewness of lifespan in birds (log-log slope
    {regressions.slope[group=animals;taxon=Aves;x=lifespan_skew;y=lro_skew]:.2f}) and perennial
    herbs
    ({regressions.slope[group=plants;taxon=Herbaceous perennial;x=lifespan_skew;y=lro_skew]:.2f}).
    In mammals the slope is shallow
    ({regressions.slope[group=animals;taxon=Mammalia;x=lifespan_skew;y=lro_skew]:.2f}), as in the
    paper, but uncertain: its 95% interval is
    {regressions.species_low[group=animals;taxon=Mammalia;x=lifespan_skew;y=lro_skew]:.2f} to
    {regressions.species_high[group=animals;taxon=Mammalia;x=lifespan_skew;y=lro_skew]:.2f}, and a
    fit that extreme models cannot move gives
    {regressions.robust_slope[group=animals;taxon=Mammalia;x=lifespan_skew;y=lro_skew]:.2f}. The
    intervals in trees and epiphytes also include 0.

figS4:
  module: luck_measures
  tables: [luck, flags, correlations]
  title: Skewness of LRO against skewness of lifespan, by growth rate
  caption: >-
    Skewness of weighted LRO against skewness of lifespan, coloured by population growth rate λ.
    Below 1 a population shrinks. Each point is a model. Crosses mark models flagged as implausible,
    and arrowheads point to models beyond the axes. The solid line is a running median. Weighted
    lifetime reproductive output (LRO) counts each offspring by its own chance of breeding, and
    clutch sizes are assumed to be Poisson.
  finding: >-
    Skewness of lifespan hardly depends on population growth: among species, its τ with λ is
    {correlations.tau_species[group=animals;x=lifespan_skew;y=lambda]:.2f} in animals and
    {correlations.tau_species[group=plants;x=lifespan_skew;y=lambda]:.2f} in plants. Weighted LRO is
    somewhat less skewed where λ is higher
    ({correlations.tau_species[group=animals;x=lro_skew;y=lambda]:.2f} and
    {correlations.tau_species[group=plants;x=lro_skew;y=lambda]:.2f}).

figS5:
  module: luck_measures
  tables: [luck, flags, correlations]
  title: Skewness of LRO against skewness of lifespan, by number of stages
  caption: >-
    Skewness of weighted LRO against skewness of lifespan, coloured by the number of stages in the
    matrix. Above the dashed line, LRO is the more skewed. Integral projection models are left out.
    Each point is a model. Crosses mark models flagged as implausible, and arrowheads point to
    models beyond the axes. The solid line is a running median. Weighted lifetime reproductive
    output (LRO) counts each offspring by its own chance of breeding, and clutch sizes are assumed
    to be Poisson.
  finding: >-
    Weighted LRO is more skewed in species whose models have more stages: τ is
    {correlations.tau_species[group=animals;x=lro_skew;y=n_stages]:.2f} in animals and
    {correlations.tau_species[group=plants;x=lro_skew;y=n_stages]:.2f} in plants. In most models it
    is more skewed than lifespan. Most of the plant models below the 1:1 line have two stages, and
    come from one study (Dalgleish et al. 2010).

figS6:
  module: luck_measures
  tables: [luck, flags, correlations]
  title: Skewness against variance
  caption: >-
    In rows: skewness against variance of lifespan; skewness of weighted LRO against variance in
    lifespan; and skewness against variance of weighted LRO. Each point is a model. Crosses mark
    models flagged as implausible, and arrowheads point to models beyond the axes. The solid line is
    a running median. Kendall's τ is given among models, and among species (each as the median of
    its models). Weighted lifetime reproductive output (LRO) counts each offspring by its own chance
    of breeding, and clutch sizes are assumed to be Poisson.
  finding: >-
    Where weighted LRO varies more it is less skewed: τ among species is
    {correlations.tau_species[group=animals;x=lro_var;y=lro_skew]:.2f} in animals and
    {correlations.tau_species[group=plants;x=lro_var;y=lro_skew]:.2f} in plants. This is partly
    built in, since skewness falls as variance rises in any Poisson count, and the sign reverses for
    raw LRO (see "Which conclusions survive other choices?").

figS7:
  module: life_history
  tables: [luck, flags, correlations]
  title: Variance in lifespan and the pace of life
  caption: >-
    Variance in lifespan against longevity, age at maturity and generation time. Longevity is the
    mean lifespan of those that breed and survive their first breeding, so models in which breeding
    is always fatal have none. Each point is a model. Crosses mark models flagged as implausible,
    and arrowheads point to models beyond the axes. The solid line is a running median. Kendall's τ
    is given among models, and among species (each as the median of its models).
  finding: >-
    Long-lived species have more variable lifespans: τ with longevity among species is
    {correlations.tau_species[group=animals;x=lifespan_var;y=longevity]:.2f} in animals and
    {correlations.tau_species[group=plants;x=lifespan_var;y=longevity]:.2f} in plants. Some of this
    is only a matter of scale, since variance is in years².

figS8:
  module: life_history
  tables: [luck, flags, correlations]
  title: Variance in lifespan and reproductive strategy
  caption: >-
    Variance in lifespan against precocity (how early in life breeding starts), iteroparity (how
    widely it is spread over ages) and weighted clutch size (offspring per time step, each counted
    by its chance of breeding). Each point is a model. Crosses mark models flagged as implausible,
    and arrowheads point to models beyond the axes. The solid line is a running median. Kendall's τ
    is given among models, and among species (each as the median of its models).
  finding: >-
    Species that spread their breeding over more ages have more variable lifespans: τ with
    iteroparity among species is
    {correlations.tau_species[group=animals;x=lifespan_var;y=iteroparity]:.2f} in animals and
    {correlations.tau_species[group=plants;x=lifespan_var;y=iteroparity]:.2f} in plants.

figS9:
  module: life_history
  tables: [luck, flags, correlations]
  title: Variance in weighted LRO and reproductive strategy
  caption: >-
    Variance in weighted LRO against precocity (how early in life breeding starts), iteroparity (how
    widely it is spread over ages) and weighted clutch size (offspring per time step, each counted
    by its chance of breeding). Each point is a model. Crosses mark models flagged as implausible,
    and arrowheads point to models beyond the axes. The solid line is a running median. Kendall's τ
    is given among models, and among species (each as the median of its models). Weighted lifetime
    reproductive output (LRO) counts each offspring by its own chance of breeding, and clutch sizes
    are assumed to be Poisson.
  finding: >-
    In animals, variance in weighted LRO follows precocity closely among models (τ =
    {correlations.tau[group=animals;x=lro_var;y=precocity]:.2f}), but much less so among species
    ({correlations.tau_species[group=animals;x=lro_var;y=precocity]:.2f}). In plants it is most
    closely correlated with weighted clutch size
    ({correlations.tau_species[group=plants;x=lro_var;y=clutch_size]:.2f} among species). That is
    partly built in, because we assume Poisson clutches, and the variance of a Poisson clutch equals
    its mean.

figS10:
  module: life_history
  tables: [luck, flags, correlations]
  title: Variance in weighted LRO and the pace of life
  caption: >-
    Variance in weighted LRO against longevity, age at maturity and generation time. Longevity is
    the mean lifespan of those that breed and survive their first breeding, so models in which
    breeding is always fatal have none. Each point is a model. Crosses mark models flagged as
    implausible, and arrowheads point to models beyond the axes. Shrinking and growing populations
    each have a colour and a running median. Kendall's τ is given among models, and among species
    (each as the median of its models), and then for shrinking and growing populations apart.
    Weighted lifetime reproductive output (LRO) counts each offspring by its own chance of breeding,
    and clutch sizes are assumed to be Poisson.
  finding: >-
    As in the paper, plants with longer generations have less variable weighted LRO (τ among species
    is {correlations.tau_species[group=plants;x=lro_var;y=generation_time]:.2f}). But that holds
    only in shrinking populations
    ({correlations.tau_species[group=plants, shrinking;x=lro_var;y=generation_time]:.2f}), and not
    in growing ones
    ({correlations.tau_species[group=plants, growing;x=lro_var;y=generation_time]:.2f}). At a given
    rate of decline, a longer generation means a lower mean LRO, and the variance follows the mean.

figS11:
  module: life_history
  tables: [luck, flags, correlations]
  title: Skewness of lifespan and the pace of life
  caption: >-
    Skewness of lifespan against longevity, age at maturity and generation time. Longevity is the
    mean lifespan of those that breed and survive their first breeding, so models in which breeding
    is always fatal have none. Each point is a model. Crosses mark models flagged as implausible,
    and arrowheads point to models beyond the axes. The solid line is a running median. Kendall's τ
    is given among models, and among species (each as the median of its models).
  finding: >-
    Long-lived plant species have more skewed lifespans (τ with longevity among species is
    {correlations.tau_species[group=plants;x=lifespan_skew;y=longevity]:.2f}). In animals the trend
    is the reverse among models ({correlations.tau[group=animals;x=lifespan_skew;y=longevity]:.2f}),
    but there is none among species
    ({correlations.tau_species[group=animals;x=lifespan_skew;y=longevity]:.2f}).

figS12:
  module: life_history
  tables: [luck, flags, correlations]
  title: Skewness of lifespan and reproductive strategy
  caption: >-
    Skewness of lifespan against precocity (how early in life breeding starts), iteroparity (how
    widely it is spread over ages) and weighted clutch size (offspring per time step, each counted
    by its chance of breeding). Each point is a model. Crosses mark models flagged as implausible,
    and arrowheads point to models beyond the axes. The solid line is a running median. Kendall's τ
    is given among models, and among species (each as the median of its models).
  finding: >-
    In plants, lifespan is more skewed where breeding starts early or is spread over many ages, and
    less skewed where clutches are large (τ among species is
    {correlations.tau_species[group=plants;x=lifespan_skew;y=precocity]:.2f},
    {correlations.tau_species[group=plants;x=lifespan_skew;y=iteroparity]:.2f} and
    {correlations.tau_species[group=plants;x=lifespan_skew;y=clutch_size]:.2f}). In animals all
    three links are weak.

figS13:
  module: life_history
  tables: [luck, flags, correlations]
  title: Skewness of weighted LRO and the pace of life
  caption: >-
    Skewness of weighted LRO against longevity, age at maturity and generation time. Longevity is
    the mean lifespan of those that breed and survive their first breeding, so models in which
    breeding is always fatal have none. Each point is a model. Crosses mark models flagged as
    implausible, and arrowheads point to models beyond the axes. The solid line is a running median.
    Kendall's τ is given among models, and among species (each as the median of its models).
    Weighted lifetime reproductive output (LRO) counts each offspring by its own chance of breeding,
    and clutch sizes are assumed to be Poisson.
  finding: >-
    Plant species with longer generations have more skewed weighted LRO (τ among species is
    {correlations.tau_species[group=plants;x=lro_skew;y=generation_time]:.2f}). The trend is weak in
    animals ({correlations.tau_species[group=animals;x=lro_skew;y=generation_time]:.2f}).

figS14:
  module: life_history
  tables: [luck, flags, correlations]
  title: Skewness of weighted LRO and reproductive strategy
  caption: >-
    Skewness of weighted LRO against precocity (how early in life breeding starts), iteroparity (how
    widely it is spread over ages) and weighted clutch size (offspring per time step, each counted
    by its chance of breeding). Each point is a model. Crosses mark models flagged as implausible,
    and arrowheads point to models beyond the axes. The solid line is a running median. Kendall's τ
    is given among models, and among species (each as the median of its models). Weighted lifetime
    reproductive output (LRO) counts each offspring by its own chance of breeding, and clutch sizes
    are assumed to be Poisson.
  finding: >-
    Plant species with larger weighted clutches have less skewed weighted LRO (τ among species is
    {correlations.tau_species[group=plants;x=lro_skew;y=clutch_size]:.2f}, and
    {correlations.tau_species[group=animals;x=lro_skew;y=clutch_size]:.2f} in animals). That is
    partly built in, because we assume Poisson clutches, and a Poisson count is less skewed the
    larger its mean.

figS15:
  module: life_history
  tables: [correlations, luck]
  title: Fish apart from other animals
  caption: >-
    Kendall's τ between skewness of lifespan and each life-history trait, with fish apart from other
    animals: (A) with each model as a point, as in the paper, and (B) with each species as a point.
    Values in brackets are not significant. Weighted clutch size counts each offspring by its chance
    of breeding.
  finding: >-
    Among models, lifespan skewness rises with generation time in fish (τ =
    {correlations.tau[group=fish;x=lifespan_skew;y=generation_time]:.2f}) and falls with it in other
    animals ({correlations.tau[group=non-fish;x=lifespan_skew;y=generation_time]:.2f}), as the paper
    found. The contrast goes when each species counts once: τ is then positive in both
    ({correlations.tau_species[group=fish;x=lifespan_skew;y=generation_time]:.2f} and
    {correlations.tau_species[group=non-fish;x=lifespan_skew;y=generation_time]:.2f}).

figS16:
  module: kinds_of_luck
  tables: [shares, summary]
  title: Which luck makes lifespan vary?
  caption: >-
    The shares of each model's variance in lifespan that are due to survival, growth and birth-state
    luck. Counts are on a log scale. The dashed line is the median of the models. The title also
    gives the median among species.
  finding: >-
    Lifespan varies almost wholly through survival luck. In the median species it makes
    {summary.value[group=animals;measure=species_median_share_lifespan_var_survival]:.0%} of the
    variance in lifespan in animals and
    {summary.value[group=plants;measure=species_median_share_lifespan_var_survival]:.0%} in plants.
    Most animal models have no growth luck at all, as is always so where the stages are ages.

figS17:
  module: kinds_of_luck
  tables: [shares, summary]
  title: Which luck makes lifespan skewed?
  caption: >-
    The shares of each model's skewness of lifespan that are due to survival, growth and birth-state
    luck. A share is negative where that luck lowers the skewness. Counts are on a log scale, and
    grey bars count the models beyond each end. The dashed line is the median of the models. The
    title also gives the median among species.
  finding: >-
    Survival luck also accounts for the long tail of lifespans. In the median species it makes
    {summary.value[group=animals;measure=species_median_share_lifespan_skew_survival]:.0%} of the
    skewness of lifespan in animals and
    {summary.value[group=plants;measure=species_median_share_lifespan_skew_survival]:.0%} in plants.

distributions:
  module: distributions
  tables: [distributions, luck]
  title: How unequal are lives?
  caption: >-
    The exact distribution of raw lifetime reproductive output (LRO), which counts every offspring,
    assuming Poisson clutches. It is described by the chance of having none, by the Gini index (0 if
    all have equally many, and 100% if one has them all), and by whether it has more than one peak.
    (A-C) Among the species of each taxon, whose number is in brackets. (D-I) Among models, against
    the variance and skewness of raw LRO. Points are medians (in F and I, shares) in bins that hold
    equal numbers of models, and bands join the quartiles.
  finding: >-
    In the median species that the paper's screening keeps,
    {summary.value[group=animals;measure=species_median_p_zero]:.0%} of newborn animals and
    {summary.value[group=plants;measure=species_median_p_zero]:.0%} of newborn plants never have any
    offspring, assuming Poisson clutches.
  new: true

environments:
  module: environments
  tables: [environments]
  title: How much luck comes from good and bad years?
  caption: >-
    The share of the variance, skewness and third central moment of lifetime reproductive output
    (LRO) that is due to environment luck: the luck of which years an individual is born into and
    lives through. It is given for populations with several yearly models. Each species counts once,
    and their number is in brackets; with fewer than five, only the median is drawn. Raw LRO counts
    every offspring, and weighted LRO counts each by its own chance of breeding. Clutches are
    assumed to be Poisson. Sampling error in the yearly matrices counts as environment.
  finding: >-
    Over the years that pass the paper's screening, environment luck makes
    {summary.value[group=animals;measure=species_median_environment_share]:.1%} of the variance in
    weighted LRO in the median animal species, and
    {summary.value[group=plants;measure=species_median_environment_share]:.1%} in the median plant
    species. Its share of the variance in raw LRO is larger (panel D). Screening drops the most
    extreme years, which lowers these shares, while sampling error raises them. The study of all
    species keeps those years.
  new: true

uncertainty:
  module: uncertainty
  tables: [uncertainty]
  title: How certain is each model's luck?
  caption: >-
    Each line is one model's 95% interval, from simulated resamples of its rates, divided by its
    estimate. Intervals are cut at a hundredfold. An estimate beyond the axis is drawn at its edge,
    and one of 0 or less is left out.
  finding: >-
    The width of each interval shows how far sampling error in a model's rates could move its luck.
  new: true

funnel:
  module: screening
  tables: [funnel]
  title: Which models are kept?
  caption: >-
    The number of species and of records left after each screening criterion, in the order of use.
    Bars count species, and grey shows those lost at that step. A species is lost when the last of
    its records is. A record is one model in a database. An apparently immortal model has a last
    stage that almost all survive. An IPM is an integral projection model.
  finding: >-
    The paper's criteria lose most species. Of
    {funnel.n_species[group=animals;kind=mpm;step=records]:,.0f} animal and
    {funnel.n_species[group=plants;kind=mpm;step=records]:,.0f} plant species with matrix models,
    they keep {funnel.n_species[group=animals;kind=mpm;step=not excluded]:,.0f} and
    {funnel.n_species[group=plants;kind=mpm;step=not excluded]:,.0f}. That is still more records
    ({funnel.n[group=animals;kind=mpm;step=not excluded]:,.0f} and
    {funnel.n[group=plants;kind=mpm;step=not excluded]:,.0f}) than the paper kept. Its authors also
    dropped models after reading the source studies, a step that we cannot repeat.

drivers:
  module: drivers
  tables: [driver_species, driver_summary]
  title: The vital rates that luck depends on
  caption: >-
    The elasticity of the variance of lifespan, and of raw and weighted lifetime reproductive output
    (LRO), to each vital rate, against generation time. An elasticity of 2 means that 1% more of the
    rate in every stage gives 2% more variance. Growth and shrinkage are moves to later and earlier
    stages in place of staying; where the stages are ages, growth means little. Points are medians
    in bins that hold equal numbers of species, and bands join the quartiles. Fecundity has no
    effect on lifespan, and is left out there. The vertical scale is linear from −1 to 1 and
    logarithmic beyond.
  finding: >-
    The variance of raw LRO is most elastic to survival in
    {driver_summary.largest[group=animals;measure=lro_raw_var;rate=survival]:.0%} of animal and
    {driver_summary.largest[group=plants;measure=lro_raw_var;rate=survival]:.0%} of plant species.
    This is to be expected of almost any life cycle: with Poisson clutches the elasticity to
    fecundity is about 2 or less, while a change in survival compounds at every time step.
  new: true

treatments:
  module: treatments
  tables: [treatment_summary]
  title: What treatments do to luck
  caption: >-
    Each measure of a manipulated matrix, divided by that of the unmanipulated matrices of its
    study. Points are medians among species, and lines are 95% intervals from resampling species
    (five or more). The grey ones use only controls from the same site and year. Lifetime
    reproductive output (LRO) assumes Poisson clutches. Treatments are as the databases label them,
    from grazing and fire to added pollen, and not all are randomised experiments.
  finding: >-
    Taken together, treatments make no detectable difference to inequality in lifetime reproduction.
    The variance of raw LRO over its squared mean is
    {treatment_summary.ratio[group=plants;pairs=all;measure=opportunity]:.2f} times the control's in
    the median plant species (95% interval
    {treatment_summary.low[group=plants;pairs=all;measure=opportunity]:.2f} to
    {treatment_summary.high[group=plants;pairs=all;measure=opportunity]:.2f}), and
    {treatment_summary.ratio[group=animals;pairs=all;measure=opportunity]:.2f} times in the median
    animal species ({treatment_summary.low[group=animals;pairs=all;measure=opportunity]:.2f} to
    {treatment_summary.high[group=animals;pairs=all;measure=opportunity]:.2f}). The study of all
    species sets such ratios beside those of untreated pairs.
  new: true

phylogenetic:
  module: phylogeny
  tables: [luck, phylogenetic, phylogenetic_species]
  title: Allowing for phylogeny
  caption: >-
    Phylogenetic regressions, with a point for each species on the tree: the median of its models.
    (A, B) Variance in weighted and in raw LRO against variance in lifespan. The phylogenetic signal
    is Pagel's lambda, which runs from 0, where relatives are no more alike about the line than
    other species, to 1. (C-F) The slope of each measure of luck on each life-history trait, with
    its 95% interval. Weighted lifetime reproductive output (LRO) counts each offspring by its own
    chance of breeding, and clutch sizes are assumed to be Poisson.
  finding: >-
    Shared ancestry does not explain why variance in weighted LRO rises with variance in lifespan:
    allowing for it, the log-log slope is
    {phylogenetic.slope[group=animals;x=lifespan_var;y=lro_var]:.2f} in animals and
    {phylogenetic.slope[group=plants;x=lifespan_var;y=lro_var]:.2f} in plants. Mean LRO does explain
    it. With the mean held fixed, the slopes are
    {phylogenetic.slope_given_mean[group=animals;x=lifespan_var;y=lro_var]:.2f} and
    {phylogenetic.slope_given_mean[group=plants;x=lifespan_var;y=lro_var]:.2f}.
  new: true

robustness:
  module: robustness
  tables: [robustness]
  title: Which conclusions survive other choices?
  caption: >-
    Kendall's τ among species, each taken as the median of its models, when one analysis choice
    changes at a time. A conclusion is unclear if the 95% interval from resampling species includes
    0. A cell is blank, and is not counted, where the choice leaves the correlation exactly as it
    was. Lifetime reproductive output (LRO) and clutch size count each offspring by its chance of
    breeding, unless a row says raw; Eq. 6 is the paper's. The baseline assumes Poisson clutches,
    and geometric clutches of mean m have a variance of m + m². Its longevity leaves out individuals
    that die at their first breeding. Apparently immortal models have a last stage that almost all
    survive. Releases are those of the COMADRE and COMPADRE databases. An IPM is an integral
    projection model.
  finding: >-
    It matters most how offspring are counted. With raw LRO in place of weighted, τ between variance
    in lifespan and variance in LRO falls from
    {robustness.tau_species[group=animals;x=lifespan_var;y=lro_var;variant=baseline]:.2f} to
    {robustness.tau_species[group=animals;x=lifespan_var;y=lro_var;offspring=raw]:.2f} in animals,
    and from {robustness.tau_species[group=plants;x=lifespan_var;y=lro_var;variant=baseline]:.2f} to
    {robustness.tau_species[group=plants;x=lifespan_var;y=lro_var;offspring=raw]:.2f} in plants. The
    value for animals pools classes that differ, and the study of all species gives each on its own.
    With raw LRO, the link between the variance and the skewness of LRO changes sign. With raw
    clutch size, the variance of LRO no longer rises with clutch size.
  new: true

robustness_full:
  module: robustness
  tables: [robustness_full]
  title: Every combination of choices
  caption: >-
    Kendall's τ among species, with a dash for each combination of database releases, clutch-size
    distribution, handling of apparently immortal models, range of λ, definition of longevity, and
    raw or weighted lifetime reproductive output (LRO), and for each other choice on its own. For
    each pair of measures, weighted LRO is on the left and raw LRO on the right. Above them is the
    baseline's conclusion, and how many of the other combinations share it. Combinations that give
    exactly the same correlation count once. A conclusion is unclear if the 95% interval from
    resampling species includes 0.
  finding: >-
    The sign of the link between the variance and the skewness of LRO depends on how offspring are
    counted. In every combination of the other choices, τ is negative for weighted LRO and positive
    for raw LRO, though for raw LRO in animals some of its intervals include 0. Under every
    combination, variance in lifespan rises with longevity, and skewness of LRO with skewness of
    lifespan.
  new: true
