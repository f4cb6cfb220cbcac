# What the front page says of this study. docs/papers.md explains the keys.
question: >-
  Across plants and animals, how much luck is there in lifespan and in reproduction, which kinds
  make it, and how does it go with life history?
headlines:
  - figure: fig1
    title: Luck in lifespan goes with luck in weighted LRO
    sentence: >-
      Among models, variance in lifespan rises with variance in weighted lifetime reproductive
      output (LRO), which counts each offspring by its own chance of breeding: Kendall's τ is
      {correlations.tau[group=animals;x=lifespan_var;y=lro_var]:.2f} in animals and
      {correlations.tau[group=plants;x=lifespan_var;y=lro_var]:.2f} in plants. With raw LRO, which
      counts every offspring, it is
      {correlations.tau[group=animals;x=lifespan_var;y=lro_raw_var]:.2f} and
      {correlations.tau[group=plants;x=lifespan_var;y=lro_raw_var]:.2f}.
    assumes: Poisson clutches. Mean LRO, which its variance closely follows, is not held fixed.
    bars:
      Weighted LRO, animals (τ): "{correlations.tau[group=animals;x=lifespan_var;y=lro_var]:.2f}"
      Weighted LRO, plants (τ): "{correlations.tau[group=plants;x=lifespan_var;y=lro_var]:.2f}"
      Raw LRO, animals (τ): "{correlations.tau[group=animals;x=lifespan_var;y=lro_raw_var]:.2f}"
      Raw LRO, plants (τ): "{correlations.tau[group=plants;x=lifespan_var;y=lro_raw_var]:.2f}"
  - figure: fig3
    title: Survival and fecundity luck make most of the variance in LRO
    sentence: >-
      In the median animal and plant species, survival luck makes
      {summary.value[group=animals;measure=species_median_share_lro_var_survival]:.0%} and
      {summary.value[group=plants;measure=species_median_share_lro_var_survival]:.0%} of the variance
      in weighted LRO, and fecundity luck
      {summary.value[group=animals;measure=species_median_share_lro_var_fecundity]:.0%} and
      {summary.value[group=plants;measure=species_median_share_lro_var_fecundity]:.0%}. In raw LRO,
      fecundity luck makes only
      {summary.value[group=animals;measure=species_median_share_lro_raw_var_fecundity]:.0%} and
      {summary.value[group=plants;measure=species_median_share_lro_raw_var_fecundity]:.0%}.
    assumes: >-
      Poisson clutches, under which the variance due to fecundity luck equals mean LRO. Weighting
      also counts the early deaths of offspring as their parent's fecundity luck, as the paper
      warns.
    bars:
      Fecundity, weighted, animals: "{summary.value[group=animals;measure=species_median_share_lro_var_fecundity]:.0%}"
      Fecundity, weighted, plants: "{summary.value[group=plants;measure=species_median_share_lro_var_fecundity]:.0%}"
      Fecundity, raw, animals: "{summary.value[group=animals;measure=species_median_share_lro_raw_var_fecundity]:.0%}"
      Fecundity, raw, plants: "{summary.value[group=plants;measure=species_median_share_lro_raw_var_fecundity]:.0%}"
