# What the front page says of this study. docs/papers.md explains the keys.
question: >-
  Which patterns of luck hold across every species that can soundly be used, once each is set
  against what our assumptions alone would give?
headlines:
  - figure: never_breed
    title: Most lives leave no offspring
    sentence: >-
      In the median species,
      {findings.value[group=animals;subset=all;clutch=poisson;measure=never_breed]:.0%} of newborn
      animals and {findings.value[group=plants;subset=all;clutch=poisson;measure=never_breed]:.0%}
      of newborn plants never breed.
    against_null: >-
      If every newborn drew its number of offspring from one Poisson distribution with the same
      mean, {findings.null[group=animals;subset=all;clutch=poisson;measure=never_breed]:.0%} and
      {findings.null[group=plants;subset=all;clutch=poisson;measure=never_breed]:.0%} would have
      none.
    assumes: >-
      Poisson clutches. With fixed clutches the shares are
      {findings.value[group=animals;subset=all;clutch=fixed;measure=never_breed]:.0%} and
      {findings.value[group=plants;subset=all;clutch=fixed;measure=never_breed]:.0%}. Based on
      {findings.n_species[group=animals;subset=all;clutch=poisson;measure=never_breed]:d} animal and
      {findings.n_species[group=plants;subset=all;clutch=poisson;measure=never_breed]:d} plant
      species.
    bars:
      Animals: "{findings.value[group=animals;subset=all;clutch=poisson;measure=never_breed]:.0%}"
      Animals, null: "{findings.null[group=animals;subset=all;clutch=poisson;measure=never_breed]:.0%}"
      Plants: "{findings.value[group=plants;subset=all;clutch=poisson;measure=never_breed]:.0%}"
      Plants, null: "{findings.null[group=plants;subset=all;clutch=poisson;measure=never_breed]:.0%}"
  - figure: growth
    title: Mean offspring number accounts for most of the extra variance in growing populations
    sentence: >-
      Within a species, growing populations have
      {findings.value[group=animals;subset=all;clutch=poisson;measure=lro_var_growing_within]:.0f}
      (animals) and
      {findings.value[group=plants;subset=all;clutch=poisson;measure=lro_var_growing_within]:.0f}
      (plants) times the variance in weighted lifetime reproductive output (LRO) of shrinking ones.
    against_null: >-
      At the same mean LRO, they have only
      {findings.value[group=animals;subset=all;clutch=poisson;measure=lro_var_growing_within_given_mean]:.2f}
      and
      {findings.value[group=plants;subset=all;clutch=poisson;measure=lro_var_growing_within_given_mean]:.2f}
      times as much.
    assumes: >-
      Poisson clutches. Based on
      {findings.n_species[group=animals;subset=all;clutch=poisson;measure=lro_var_growing_within]:d}
      animal and
      {findings.n_species[group=plants;subset=all;clutch=poisson;measure=lro_var_growing_within]:d}
      plant species.
  - figure: kinds_of_luck
    title: Luck in survival makes most of the variance in the raw number of offspring
    sentence: >-
      Survival luck makes
      {findings.value[group=animals;subset=all;clutch=poisson;measure=lro_raw_share_survival]:.0%}
      of the variance in raw LRO in the median animal species, and
      {findings.value[group=plants;subset=all;clutch=poisson;measure=lro_raw_share_survival]:.0%} in
      the median plant species.
    against_null: >-
      Luck in clutch size makes
      {findings.value[group=animals;subset=all;clutch=poisson;measure=lro_raw_share_fecundity]:.0%}
      and
      {findings.value[group=plants;subset=all;clutch=poisson;measure=lro_raw_share_fecundity]:.1%}
      ({findings.value[group=animals;subset=all;clutch=poisson;measure=lro_share_fecundity]:.0%} and
      {findings.value[group=plants;subset=all;clutch=poisson;measure=lro_share_fecundity]:.0%} of
      weighted LRO's variance). But that is exactly what assuming Poisson clutches gives, so it is
      not evidence of how real clutches vary.
    assumes: >-
      Poisson clutches. With more variable (overdispersed) clutches, survival luck makes
      {findings.value[group=animals;subset=all;clutch=overdispersed;measure=lro_raw_share_survival]:.0%}
      and
      {findings.value[group=plants;subset=all;clutch=overdispersed;measure=lro_raw_share_survival]:.0%}.
      Based on
      {findings.n_species[group=animals;subset=all;clutch=poisson;measure=lro_raw_share_survival]:d}
      animal and
      {findings.n_species[group=plants;subset=all;clutch=poisson;measure=lro_raw_share_survival]:d}
      plant species.
    bars:
      Raw LRO, animals: "{findings.value[group=animals;subset=all;clutch=poisson;measure=lro_raw_share_survival]:.0%}"
      Raw LRO, plants: "{findings.value[group=plants;subset=all;clutch=poisson;measure=lro_raw_share_survival]:.0%}"
      Weighted LRO, animals: "{findings.value[group=animals;subset=all;clutch=poisson;measure=lro_share_survival]:.0%}"
      Weighted LRO, plants: "{findings.value[group=plants;subset=all;clutch=poisson;measure=lro_share_survival]:.0%}"
  - figure: variance_link
    title: Mean LRO accounts for nearly all the link between variance in lifespan and in LRO
    sentence: >-
      Variance in lifespan goes with variance in weighted LRO: Kendall's τ is
      {findings.value[group=animals;subset=all;clutch=poisson;measure=lro_tau_lifespan_var]:.2f}
      among animal species and
      {findings.value[group=plants;subset=all;clutch=poisson;measure=lro_tau_lifespan_var]:.2f}
      among plant species.
    against_null: >-
      If the variance of LRO depended only on its mean, τ would be
      {findings.null[group=animals;subset=all;clutch=poisson;measure=lro_tau_lifespan_var]:.2f} and
      {findings.null[group=plants;subset=all;clutch=poisson;measure=lro_tau_lifespan_var]:.2f}.
    assumes: >-
      Poisson clutches. Based on
      {findings.n_species[group=animals;subset=all;clutch=poisson;measure=lro_tau_lifespan_var]:d}
      animal and
      {findings.n_species[group=plants;subset=all;clutch=poisson;measure=lro_tau_lifespan_var]:d}
      plant species.
    bars:
      Animals: "{findings.value[group=animals;subset=all;clutch=poisson;measure=lro_tau_lifespan_var]:.2f}"
      Animals, null: "{findings.null[group=animals;subset=all;clutch=poisson;measure=lro_tau_lifespan_var]:.2f}"
      Plants: "{findings.value[group=plants;subset=all;clutch=poisson;measure=lro_tau_lifespan_var]:.2f}"
      Plants, null: "{findings.null[group=plants;subset=all;clutch=poisson;measure=lro_tau_lifespan_var]:.2f}"
  - figure: years
    title: Good and bad years make a small part of the variance in LRO, most clearly in herbs
    sentence: >-
      Even with the worst and best years counted, differences among years make only
      {findings.value[group=animals;subset=all;clutch=poisson;measure=lro_raw_share_years]:.1%} of
      the variance in raw LRO in the median animal species, and
      {findings.value[group=plants;subset=all;clutch=poisson;measure=lro_raw_share_years]:.1%} in
      the median plant species
      ({findings.value[group=plants;subset=Herbaceous perennial;clutch=poisson;measure=lro_raw_share_years]:.0%}
      in perennial herbs,
      {findings.value[group=plants;subset=Tree;clutch=poisson;measure=lro_raw_share_years]:.1%} in
      trees).
    against_null: >-
      Sampling error alone, with 25 individuals per stage, would give
      {findings.null[group=animals;subset=all;clutch=poisson;measure=lro_raw_share_years]:.1%} in
      animals and
      {findings.null[group=plants;subset=all;clutch=poisson;measure=lro_raw_share_years]:.1%} in
      plants. So the share in animals may be only that error.
    assumes: >-
      Poisson clutches, and independent years. Based on
      {findings.n_species[group=animals;subset=all;clutch=poisson;measure=lro_raw_share_years]:d}
      animal and
      {findings.n_species[group=plants;subset=all;clutch=poisson;measure=lro_raw_share_years]:d}
      plant species.
    bars:
      Animals: "{findings.value[group=animals;subset=all;clutch=poisson;measure=lro_raw_share_years]:.1%}"
      Animals, null: "{findings.null[group=animals;subset=all;clutch=poisson;measure=lro_raw_share_years]:.1%}"
      Plants: "{findings.value[group=plants;subset=all;clutch=poisson;measure=lro_raw_share_years]:.1%}"
      Plants, null: "{findings.null[group=plants;subset=all;clutch=poisson;measure=lro_raw_share_years]:.1%}"
  - figure: drift
    title: Little sign of more genetic drift in growing populations
    sentence: >-
      Effective population size per adult rises with the population's growth rate (τ =
      {findings.value[group=animals;subset=all;clutch=poisson;measure=ne_tau_lambda]:.2f} in
      animals, {findings.value[group=plants;subset=all;clutch=poisson;measure=ne_tau_lambda]:.2f} in
      plants), against the prediction of Hernández et al. It falls with iteroparity in stationary
      populations
      ({findings.value[group=animals;subset=all;clutch=poisson;measure=ne_stationary_tau_iteroparity]:.2f}
      and
      {findings.value[group=plants;subset=all;clutch=poisson;measure=ne_stationary_tau_iteroparity]:.2f}),
      as they predict.
    against_null: >-
      The increase in numbers by itself raises effective size, and would give a τ of
      {findings.null[group=animals;subset=all;clutch=poisson;measure=ne_tau_lambda]:.2f} and
      {findings.null[group=plants;subset=all;clutch=poisson;measure=ne_tau_lambda]:.2f}. Once each
      population is made stationary, τ with its former growth rate is
      {findings.value[group=animals;subset=all;clutch=poisson;measure=ne_stationary_tau_lambda]:.2f}
      and
      {findings.value[group=plants;subset=all;clutch=poisson;measure=ne_stationary_tau_lambda]:.2f}.
    assumes: >-
      Males that are like females, and Poisson clutches. With more variable (overdispersed)
      clutches, τ with iteroparity is only
      {findings.value[group=animals;subset=all;clutch=overdispersed;measure=ne_stationary_tau_iteroparity]:.2f}
      and
      {findings.value[group=plants;subset=all;clutch=overdispersed;measure=ne_stationary_tau_iteroparity]:.2f}.
      Based on {findings.n_species[group=animals;subset=all;clutch=poisson;measure=ne_tau_lambda]:d}
      animal and
      {findings.n_species[group=plants;subset=all;clutch=poisson;measure=ne_tau_lambda]:d} plant
      species.
