# Each key names a function that draws. pipeline/contents.py explains the fields.

fig1:
  module: responses
  tables: [luck, flags, correlations]
  title: Luck in lifespan against luck in reproduction
  caption: >-
    (A) Kendall's τ among the variance and skewness of lifespan and of weighted lifetime
    reproductive output (LRO), which counts each offspring by its own chance of breeding. Below, in
    rows: the two variances, coloured by population growth rate; the two skewnesses; and skewness
    against variance of LRO, coloured by variance in lifespan, with the line on which a Poisson
    distribution lies. Each point is a model, the line is a running median, crosses are models
    flagged as implausible, and arrowheads lie off scale. Kendall's τ is given over all models, and
    over the medians of species.
  finding: >-
    Species with more variable lifespans have more variable weighted LRO: τ over species is
    {correlations.tau_species[group=animals;x=lifespan_var;y=lro_var]:.2f} in animals and
    {correlations.tau_species[group=plants;x=lifespan_var;y=lro_var]:.2f} in plants.

fig2:
  module: traits
  tables: [luck, correlations]
  title: Luck and life history
  caption: >-
    Kendall's τ (A) among life-history traits and (B) between those traits and the measures of luck,
    with each model as a point, as in the paper. (C) As B, with each species as a point. Hatched
    values are not significant, with no correction for the number of tests. LRO and clutch size are
    weighted: each offspring counts by its own chance of breeding.
  finding: >-
    Over species, longevity goes closely with variance in lifespan (τ is
    {correlations.tau_species[group=animals;x=lifespan_var;y=longevity]:.2f} in animals and
    {correlations.tau_species[group=plants;x=lifespan_var;y=longevity]:.2f} in plants), but hardly
    with variance in weighted LRO
    ({correlations.tau_species[group=animals;x=lro_var;y=longevity]:.2f} and
    {correlations.tau_species[group=plants;x=lro_var;y=longevity]:.2f}).

fig3:
  module: kinds
  tables: [shares, summary]
  title: Which luck makes reproduction vary?
  caption: >-
    The shares of each model's variance in weighted LRO that are due to luck in surviving, in
    growing and in the number of offspring at each breeding. Birth-state luck is not shown. The
    dashed line is the median of the models, and the title also gives the median of the species'
    medians. Weighted LRO counts each offspring by its own chance of breeding.
  finding: >-
    In the median species, survival luck makes
    {summary.value[group=animals;measure=species_median_share_lro_var_survival]:.0%} of the variance
    in weighted LRO in animals and
    {summary.value[group=plants;measure=species_median_share_lro_var_survival]:.0%} in plants, and
    fecundity luck {summary.value[group=animals;measure=species_median_share_lro_var_fecundity]:.0%}
    and {summary.value[group=plants;measure=species_median_share_lro_var_fecundity]:.0%}.

fig4:
  module: kinds
  tables: [luck, flags, quartiles]
  title: Kinds of luck along the life histories of animals
  caption: >-
    Shares of the variance in weighted LRO of animals, against (A) population growth rate, (B)
    precocity, (C) iteroparity and (D) weighted clutch size, in which each offspring counts by its
    chance of breeding. Points are medians in bins of equal numbers of models, and bands join the
    quartiles. Crosses along the bottom are models flagged as implausible, at the edge if they lie
    beyond it.
  finding: >-
    In the median animal species, survival luck makes
    {summary.value[group=animals;measure=species_median_share_lro_var_survival_growing]:.0%} of the
    variance in weighted LRO in growing populations, and
    {summary.value[group=animals;measure=species_median_share_lro_var_survival_shrinking]:.0%} in
    shrinking ones.

fig5:
  module: kinds
  tables: [luck, flags, quartiles]
  title: Kinds of luck along the life histories of plants
  caption: >-
    Shares of the variance in weighted LRO of plants, against (A) population growth rate, (B)
    generation time, (C) longevity and (D) precocity. Points are medians in bins of equal numbers of
    models, and bands join the quartiles. Crosses along the bottom are models flagged as
    implausible, at the edge if they lie beyond it. A generation time of over 1,000 years is one
    cause of a flag.
  finding: >-
    In the median plant species, fecundity luck makes
    {summary.value[group=plants;measure=species_median_share_lro_var_fecundity_shrinking]:.0%} of
    the variance in weighted LRO in shrinking populations, and
    {summary.value[group=plants;measure=species_median_share_lro_var_fecundity_growing]:.0%} in
    growing ones.

fig6:
  module: kinds
  tables: [shares, summary]
  title: Which luck makes reproduction skewed?
  caption: >-
    The shares of each model's skewness of weighted LRO that are due to survival, growth and
    fecundity luck. A share is negative where that luck lowers the skewness, so another can pass
    100%. Counts are on a log scale, and grey bars count the models beyond each end. The dashed line
    is the median of the models, and the title also gives the median of the species' medians.
  finding: >-
    In the median species, survival luck makes
    {summary.value[group=animals;measure=species_median_share_lro_skew_survival]:.0%} of the
    skewness of weighted LRO in animals and
    {summary.value[group=plants;measure=species_median_share_lro_skew_survival]:.0%} in plants:
    together, the other kinds lower it.

figS1:
  module: responses
  tables: [luck, flags, regressions]
  title: The two variances, by taxon
  caption: >-
    Variance in weighted LRO against variance in lifespan. The commonest classes and growth forms
    are in colour, each with two straight fits to the logarithms: least squares (dashed), as in the
    paper, and Theil-Sen (solid), which a few extreme models cannot move. The key gives both slopes,
    and in brackets the 95% interval of the first from resampling species. Each point is a model,
    crosses are models flagged as implausible, and arrowheads lie off scale.
  finding: >-
    The log-log slope is {regressions.slope[group=animals;taxon=all;x=lifespan_var;y=lro_var]:.2f}
    in animals (95% interval over species
    {regressions.species_low[group=animals;taxon=all;x=lifespan_var;y=lro_var]:.2f} to
    {regressions.species_high[group=animals;taxon=all;x=lifespan_var;y=lro_var]:.2f}) and
    {regressions.slope[group=plants;taxon=all;x=lifespan_var;y=lro_var]:.2f} in plants (95% interval
    over species {regressions.species_low[group=plants;taxon=all;x=lifespan_var;y=lro_var]:.2f} to
    {regressions.species_high[group=plants;taxon=all;x=lifespan_var;y=lro_var]:.2f}).

figS2:
  module: responses
  tables: [luck, flags]
  title: The two variances, by number of stages
  caption: >-
    Variance in weighted LRO against variance in lifespan, coloured by the number of stages in the
    matrix. Integral projection models are left out. Each point is a model, the line is a running
    median, crosses are models flagged as implausible, and arrowheads lie off scale.
  finding: >-
    Over models of all sizes, τ between the two variances is
    {correlations.tau[group=animals;x=lifespan_var;y=lro_var]:.2f} in animals and
    {correlations.tau[group=plants;x=lifespan_var;y=lro_var]:.2f} in plants.

figS3:
  module: responses
  tables: [luck, flags, regressions]
  title: The two skewnesses, by taxon
  caption: >-
    Skewness of weighted LRO against skewness of lifespan. The commonest classes and growth forms
    are in colour, each with two straight fits to the logarithms: least squares (dashed), as in the
    paper, and Theil-Sen (solid), which a few extreme models cannot move. The key gives both slopes,
    and in brackets the 95% interval of the first from resampling species. Each point is a model,
    crosses are models flagged as implausible, and arrowheads lie off scale.
  finding: >-
    In mammals the log-log slope is
    {regressions.slope[group=animals;taxon=Mammalia;x=lifespan_skew;y=lro_skew]:.2f}, with a 95%
    interval over species of
    {regressions.species_low[group=animals;taxon=Mammalia;x=lifespan_skew;y=lro_skew]:.2f} to
    {regressions.species_high[group=animals;taxon=Mammalia;x=lifespan_skew;y=lro_skew]:.2f}, and the
    robust slope is
    {regressions.robust_slope[group=animals;taxon=Mammalia;x=lifespan_skew;y=lro_skew]:.2f}.

figS4:
  module: responses
  tables: [luck, flags, correlations]
  title: The two skewnesses, by growth rate
  caption: >-
    Skewness of weighted LRO against skewness of lifespan, coloured by population growth rate λ:
    below 1 a population shrinks. Each point is a model, the line is a running median, crosses are
    models flagged as implausible, and arrowheads lie off scale.
  finding: >-
    Species with more skewed lifespans have more skewed weighted LRO: τ over species is
    {correlations.tau_species[group=animals;x=lifespan_skew;y=lro_skew]:.2f} in animals and
    {correlations.tau_species[group=plants;x=lifespan_skew;y=lro_skew]:.2f} in plants.

figS5:
  module: responses
  tables: [luck, flags]
  title: The two skewnesses, by number of stages
  caption: >-
    Skewness of weighted LRO against skewness of lifespan, coloured by the number of stages in the
    matrix. Integral projection models are left out. Each point is a model, the line is a running
    median, crosses are models flagged as implausible, and arrowheads lie off scale.
  finding: >-
    Weighted LRO is more skewed than lifespan in
    {summary.value[group=animals;measure=lro_skew_above_lifespan_skew]:.0%} of all animal models and
    {summary.value[group=plants;measure=lro_skew_above_lifespan_skew]:.0%} of all plant models.

figS6:
  module: responses
  tables: [luck, flags, correlations]
  title: Skewness against variance
  caption: >-
    In rows: skewness against variance of lifespan; skewness of weighted LRO against variance in
    lifespan; and skewness against variance of weighted LRO. Each point is a model, the line is a
    running median, crosses are models flagged as implausible, and arrowheads lie off scale.
    Kendall's τ is given over all models, and over the medians of species.
  finding: >-
    Where weighted LRO varies more it is less skewed: τ over species is
    {correlations.tau_species[group=animals;x=lro_var;y=lro_skew]:.2f} in animals and
    {correlations.tau_species[group=plants;x=lro_var;y=lro_skew]:.2f} in plants.

figS7:
  module: traits
  tables: [luck, flags, correlations]
  title: Variance in lifespan and the pace of life
  caption: >-
    Variance in lifespan against longevity (the mean lifespan of those that breed), age at maturity
    and generation time. Each point is a model, the line is a running median, crosses are models
    flagged as implausible, and arrowheads lie off scale. Kendall's τ is given over all models, and
    over the medians of species.
  finding: >-
    Long-lived species have more variable lifespans: τ over species is
    {correlations.tau_species[group=animals;x=lifespan_var;y=longevity]:.2f} in animals and
    {correlations.tau_species[group=plants;x=lifespan_var;y=longevity]:.2f} in plants.

figS8:
  module: traits
  tables: [luck, flags, correlations]
  title: Variance in lifespan and reproductive strategy
  caption: >-
    Variance in lifespan against precocity (how early in life breeding starts), iteroparity (how
    widely it is spread over ages) and weighted clutch size (offspring per time step, each counted
    by its chance of breeding). Each point is a model, the line is a running median, crosses are
    models flagged as implausible, and arrowheads lie off scale. Kendall's τ is given over all
    models, and over the medians of species.
  finding: >-
    More iteroparous species have more variable lifespans: τ over species is
    {correlations.tau_species[group=animals;x=lifespan_var;y=iteroparity]:.2f} in animals and
    {correlations.tau_species[group=plants;x=lifespan_var;y=iteroparity]:.2f} in plants.

figS9:
  module: traits
  tables: [luck, flags, correlations]
  title: Variance in weighted LRO and reproductive strategy
  caption: >-
    Variance in weighted LRO against precocity (how early in life breeding starts), iteroparity (how
    widely it is spread over ages) and weighted clutch size (offspring per time step, each counted
    by its chance of breeding). Each point is a model, the line is a running median, crosses are
    models flagged as implausible, and arrowheads lie off scale. Kendall's τ is given over all
    models, and over the medians of species.
  finding: >-
    Species with larger weighted clutches have more variable weighted LRO: τ over species is
    {correlations.tau_species[group=animals;x=lro_var;y=clutch_size]:.2f} in animals and
    {correlations.tau_species[group=plants;x=lro_var;y=clutch_size]:.2f} in plants.

figS10:
  module: traits
  tables: [luck, flags, correlations]
  title: Variance in weighted LRO and the pace of life
  caption: >-
    Variance in weighted LRO against longevity (the mean lifespan of those that breed), age at
    maturity and generation time. Each point is a model, the line is a running median, crosses are
    models flagged as implausible, and arrowheads lie off scale. Kendall's τ is given over all
    models, and over the medians of species.
  finding: >-
    Plant species with longer generations have less variable weighted LRO: τ over species is
    {correlations.tau_species[group=plants;x=lro_var;y=generation_time]:.2f}, against
    {correlations.tau_species[group=animals;x=lro_var;y=generation_time]:.2f} in animals.

figS11:
  module: traits
  tables: [luck, flags, correlations]
  title: Skewness of lifespan and the pace of life
  caption: >-
    Skewness of lifespan against longevity (the mean lifespan of those that breed), age at maturity
    and generation time. Each point is a model, the line is a running median, crosses are models
    flagged as implausible, and arrowheads lie off scale. Kendall's τ is given over all models, and
    over the medians of species.
  finding: >-
    Long-lived plant species have more skewed lifespans (τ over species is
    {correlations.tau_species[group=plants;x=lifespan_skew;y=longevity]:.2f}), and animals show no
    such trend ({correlations.tau_species[group=animals;x=lifespan_skew;y=longevity]:.2f}).

figS12:
  module: traits
  tables: [luck, flags, correlations]
  title: Skewness of lifespan and reproductive strategy
  caption: >-
    Skewness of lifespan against precocity (how early in life breeding starts), iteroparity (how
    widely it is spread over ages) and weighted clutch size (offspring per time step, each counted
    by its chance of breeding). Each point is a model, the line is a running median, crosses are
    models flagged as implausible, and arrowheads lie off scale. Kendall's τ is given over all
    models, and over the medians of species.
  finding: >-
    Plant species with larger weighted clutches have less skewed lifespans (τ over species is
    {correlations.tau_species[group=plants;x=lifespan_skew;y=clutch_size]:.2f}), and animals show no
    clear trend ({correlations.tau_species[group=animals;x=lifespan_skew;y=clutch_size]:.2f}).

figS13:
  module: traits
  tables: [luck, flags, correlations]
  title: Skewness of weighted LRO and the pace of life
  caption: >-
    Skewness of weighted LRO against longevity (the mean lifespan of those that breed), age at
    maturity and generation time. Each point is a model, the line is a running median, crosses are
    models flagged as implausible, and arrowheads lie off scale. Kendall's τ is given over all
    models, and over the medians of species.
  finding: >-
    Plant species with longer generations have more skewed weighted LRO: τ over species is
    {correlations.tau_species[group=plants;x=lro_skew;y=generation_time]:.2f}, against
    {correlations.tau_species[group=animals;x=lro_skew;y=generation_time]:.2f} in animals.

figS14:
  module: traits
  tables: [luck, flags, correlations]
  title: Skewness of weighted LRO and reproductive strategy
  caption: >-
    Skewness of weighted LRO against precocity (how early in life breeding starts), iteroparity (how
    widely it is spread over ages) and weighted clutch size (offspring per time step, each counted
    by its chance of breeding). Each point is a model, the line is a running median, crosses are
    models flagged as implausible, and arrowheads lie off scale. Kendall's τ is given over all
    models, and over the medians of species.
  finding: >-
    Plant species with larger weighted clutches have less skewed weighted LRO: τ over species is
    {correlations.tau_species[group=plants;x=lro_skew;y=clutch_size]:.2f}, against
    {correlations.tau_species[group=animals;x=lro_skew;y=clutch_size]:.2f} in animals.

figS15:
  module: traits
  tables: [correlations]
  title: Fish apart from other animals
  caption: >-
    Kendall's τ between skewness of lifespan and each life-history trait, with fish apart from other
    animals: (A) with each model as a point, as in the paper, and (B) over the medians of species.
    Hatched values are not significant. Weighted clutch size counts each offspring by its chance of
    breeding.
  finding: >-
    Over species, lifespan skewness rises with generation time in fish (τ is
    {correlations.tau_species[group=fish;x=lifespan_skew;y=generation_time]:.2f}) and does not fall
    with it in other animals
    ({correlations.tau_species[group=non-fish;x=lifespan_skew;y=generation_time]:.2f}), as it does
    when each model is a point
    ({correlations.tau[group=non-fish;x=lifespan_skew;y=generation_time]:.2f}).

figS16:
  module: kinds
  tables: [shares, summary]
  title: Which luck makes lifespan vary?
  caption: >-
    The shares of each model's variance in lifespan that are due to survival, growth and birth-state
    luck. A model that classes by age has no growth luck. Counts are on a log scale. The dashed line
    is the median of the models, and the title also gives the median of the species' medians.
  finding: >-
    In the median species, survival luck makes
    {summary.value[group=animals;measure=species_median_share_lifespan_var_survival]:.0%} of the
    variance in lifespan in animals and
    {summary.value[group=plants;measure=species_median_share_lifespan_var_survival]:.0%} in plants.

figS17:
  module: kinds
  tables: [shares, summary]
  title: Which luck makes lifespan skewed?
  caption: >-
    The shares of each model's skewness of lifespan that are due to survival, growth and birth-state
    luck. A share is negative where that luck lowers the skewness. Counts are on a log scale, and
    grey bars count the models beyond each end. The dashed line is the median of the models, and the
    title also gives the median of the species' medians.
  finding: >-
    In the median species, survival luck makes
    {summary.value[group=animals;measure=species_median_share_lifespan_skew_survival]:.0%} of the
    skewness of lifespan in animals and
    {summary.value[group=plants;measure=species_median_share_lifespan_skew_survival]:.0%} in plants.

distributions:
  module: across_taxa
  tables: [distributions, luck, flags]
  title: How unequal are lives?
  caption: >-
    The exact distribution of raw LRO, which counts every offspring: its inequality (the Gini index
    is 0 if all have equally many, and 1 if one has them all), the probability of having none, and
    whether it has more than one peak. (A-C) Over the models of each taxon, whose number is in
    brackets. (D-I) Against its variance and skewness: each point is a model, but in F and I a tenth
    of a group's models. Arrowheads lie off scale.
  finding: >-
    In the median species, {summary.value[group=animals;measure=species_median_p_zero]:.0%} of
    newborn animals and {summary.value[group=plants;measure=species_median_p_zero]:.0%} of newborn
    plants never have any offspring.
  new: true

environments:
  module: across_taxa
  tables: [environments]
  title: How much is the luck of good and bad years?
  caption: >-
    The share of the variance, skewness and third central moment of LRO that is environment luck, at
    birth and later, in populations with several yearly models. The number of populations is in
    brackets. Raw LRO counts every offspring, and weighted LRO counts each by its own chance of
    breeding. Sampling error in the yearly matrices counts as environment. Arrowheads mark ranges
    that run off scale. Fewer than five populations get only their median.
  finding: >-
    In the median species, environment luck makes
    {summary.value[group=animals;measure=species_median_environment_share]:.0%} of the variance in
    weighted LRO in animals and
    {summary.value[group=plants;measure=species_median_environment_share]:.0%} in plants.
  new: true

uncertainty:
  module: across_taxa
  tables: [uncertainty]
  title: How sure is each model's luck?
  caption: >-
    Each line is one model's 95% interval, from simulated resamples of its rates, divided by its
    estimate. Intervals are cut at a hundredfold. An estimate beyond the axis is drawn at its edge,
    and one of 0 or less is left out.
  finding: >-
    The width of each interval shows how far sampling error in a model's rates could move its luck.
  new: true

funnel:
  module: across_taxa
  tables: [funnel]
  title: Which models are kept?
  caption: >-
    The number of records left after each screening criterion, in the order of use. Grey shows those
    lost at that step. In the paper's own study, a diamond marks the number that the paper kept.
  finding: >-
    Screening keeps {summary.value[group=animals;measure=kept_mpm]:,.0f} animal and
    {summary.value[group=plants;measure=kept_mpm]:,.0f} plant matrices, more than the paper, which
    also dropped models after reading their sources.

drivers:
  module: drivers
  tables: [driver_species]
  title: The vital rates that luck depends on
  caption: >-
    The elasticity of the variance of lifespan, and of raw and weighted lifetime reproductive output
    (LRO), to each vital rate, summed over stages, against generation time. An elasticity of 2 means
    that 1% more of the rate in every stage, per time step, gives 2% more variance, so models with
    short time steps have high elasticities to survival. Growth and shrinkage are moves to later and
    earlier stages in place of staying; where the stages are ages, growth means little. A point is a
    species' median, and a line the running median. The vertical scale is linear from −1 to 1 and
    logarithmic beyond; arrowheads are off scale.
  finding: >-
    The variance of raw LRO is most elastic to survival in
    {driver_summary.largest[group=animals;measure=lro_raw_var;rate=survival]:.0%} of animal and
    {driver_summary.largest[group=plants;measure=lro_raw_var;rate=survival]:.0%} of plant species,
    and that elasticity rises with generation time (τ =
    {driver_summary.tau[group=animals;measure=lro_raw_var;rate=survival]:.2f} and
    {driver_summary.tau[group=plants;measure=lro_raw_var;rate=survival]:.2f}), as is to be expected
    of a rate that compounds at every time step.
  new: true

treatments:
  module: drivers
  tables: [treatment_summary]
  title: What treatments do to luck
  caption: >-
    Each manipulated matrix over the unmanipulated ones of its study: medians over species, with 95%
    intervals from resampling species (five or more). LRO is lifetime reproductive output.
    Treatments are as the databases label them, from grazing and fire to added pollen, and not all
    are randomised experiments. Pairs are also split by their effect on the growth rate λ. Weather
    and sampling error also move λ and LRO together, so that split shows how luck goes with λ, and
    is no test of treatments. Arrowheads are off scale.
  finding: >-
    Treatments move the variance of raw LRO in no consistent direction: in the median plant species
    it is {treatment_summary.ratio[group=plants;pairs=all;measure=lro_raw_var]:.2f} times the
    control's (95% interval {treatment_summary.low[group=plants;pairs=all;measure=lro_raw_var]:.2f}
    to {treatment_summary.high[group=plants;pairs=all;measure=lro_raw_var]:.2f}), but
    {treatment_summary.ratio[group=plants;pairs=lower lambda;measure=lro_raw_var]:.2f} times where λ
    is lower and {treatment_summary.ratio[group=plants;pairs=higher lambda;measure=lro_raw_var]:.1f}
    times where it is higher.
  new: true

phylogenetic:
  module: kinship
  tables: [luck, phylogenetic, phylogenetic_species]
  title: Allowing for kinship among species
  caption: >-
    Phylogenetic regressions, with a point for each species on the tree: the median of its models.
    Top: variance in weighted and in raw LRO against variance in lifespan. Pagel's λ runs from 0,
    where relatives are no more alike about the line than other species, to 1. Arrowheads are
    species beyond the axes. Bottom: the slope of each measure of luck on each life-history trait,
    with its 95% interval.
  finding: >-
    Allowing for kinship, variance in weighted LRO rises with variance in lifespan (log-log slope
    {phylogenetic.slope[group=animals;x=lifespan_var;y=lro_var]:.2f} in animals,
    {phylogenetic.slope[group=plants;x=lifespan_var;y=lro_var]:.2f} in plants); for raw LRO the
    slopes are {phylogenetic.slope[group=animals;x=lifespan_var;y=lro_raw_var]:.2f} and
    {phylogenetic.slope[group=plants;x=lifespan_var;y=lro_raw_var]:.2f}.
  new: true

robustness:
  module: robustness
  tables: [robustness]
  title: Which conclusions survive other choices?
  caption: >-
    Kendall's τ among species, each taken as the median of its models, when one analysis choice
    changes at a time. A cell is hatched, and its conclusion is unclear, if the 95% interval from
    resampling species includes 0. LRO and clutch size are weighted unless a row says raw.
    Near-immortal models have a last stage that almost all survive; geometric clutches are negative
    binomial with size 1.
  finding: >-
    Among animal species, variance in lifespan goes with variance in weighted LRO (τ =
    {robustness.tau_species[group=animals;x=lifespan_var;y=lro_var;variant=baseline]:.2f}) but not
    detectably with that in raw LRO
    ({robustness.tau_species[group=animals;x=lifespan_var;y=lro_var;offspring=raw]:.2f}); among
    plants the link weakens from
    {robustness.tau_species[group=plants;x=lifespan_var;y=lro_var;variant=baseline]:.2f} to
    {robustness.tau_species[group=plants;x=lifespan_var;y=lro_var;offspring=raw]:.2f}.
  new: true

robustness_full:
  module: robustness
  tables: [robustness_full]
  title: Every combination of choices
  caption: >-
    Kendall's τ among species, with a point for each combination of releases, clutch law, treatment
    of near-immortal models, range of λ, longevity, and raw or weighted LRO, and for each other
    choice on its own. Above each pair is the baseline's conclusion, and how many of the points
    share it.
  finding: >-
    With all else as in the baseline, counting raw offspring turns τ between the variance and the
    skewness of LRO in plants from
    {robustness.tau_species[group=plants;x=lro_var;y=lro_skew;variant=baseline]:.2f} to
    {robustness.tau_species[group=plants;x=lro_var;y=lro_skew;offspring=raw]:.2f}.
  new: true
