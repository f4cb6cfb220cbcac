# What the front page says of this study. docs/papers.md explains the keys.
question: >-
  Across plants and animals, how much luck is there in lifespan and in reproduction, which kinds
  make it, and how does it go with life history?
headlines:
  - figure: distributions
    title: Most lives leave no offspring
    sentence: >-
      In the median species, {summary.value[group=animals;measure=species_median_p_zero]:.0%} of
      newborn animals and {summary.value[group=plants;measure=species_median_p_zero]:.0%} of
      newborn plants never breed.
    bars:
      Animals: "{summary.value[group=animals;measure=species_median_p_zero]:.0%}"
      Plants: "{summary.value[group=plants;measure=species_median_p_zero]:.0%}"
  - figure: fig3
    title: Survival and fecundity matter most
    sentence: >-
      In the median animal and plant species, survival luck makes
      {summary.value[group=animals;measure=species_median_share_lro_var_survival]:.0%} and
      {summary.value[group=plants;measure=species_median_share_lro_var_survival]:.0%} of the
      variance in weighted lifetime reproductive output (LRO), and fecundity luck
      {summary.value[group=animals;measure=species_median_share_lro_var_fecundity]:.0%} and
      {summary.value[group=plants;measure=species_median_share_lro_var_fecundity]:.0%}.
    bars:
      Survival, animals: "{summary.value[group=animals;measure=species_median_share_lro_var_survival]:.0%}"
      Survival, plants: "{summary.value[group=plants;measure=species_median_share_lro_var_survival]:.0%}"
      Fecundity, animals: "{summary.value[group=animals;measure=species_median_share_lro_var_fecundity]:.0%}"
      Fecundity, plants: "{summary.value[group=plants;measure=species_median_share_lro_var_fecundity]:.0%}"
  - figure: environments
    title: Good and bad years are a small part
    sentence: >-
      Over the years whose models pass screening, environment luck makes
      {summary.value[group=animals;measure=species_median_environment_share]:.0%} of the variance
      in weighted LRO in the median animal species, and
      {summary.value[group=plants;measure=species_median_environment_share]:.0%} in the median
      plant species.
    bars:
      Animals: "{summary.value[group=animals;measure=species_median_environment_share]:.0%}"
      Plants: "{summary.value[group=plants;measure=species_median_environment_share]:.0%}"
  - figure: robustness
    title: It matters how offspring are counted
    sentence: >-
      Across animal and plant species, variance in lifespan goes with that in weighted LRO (τ =
      {robustness.tau_species[group=animals;x=lifespan_var;y=lro_var;variant=baseline]:.2f} and
      {robustness.tau_species[group=plants;x=lifespan_var;y=lro_var;variant=baseline]:.2f}), but
      hardly with that in raw LRO
      ({robustness.tau_species[group=animals;x=lifespan_var;y=lro_var;variant=offspring=raw]:.2f}
      and
      {robustness.tau_species[group=plants;x=lifespan_var;y=lro_var;variant=offspring=raw]:.2f}).
    bars:
      Weighted, animals: "{robustness.tau_species[group=animals;x=lifespan_var;y=lro_var;variant=baseline]:.2f}"
      Weighted, plants: "{robustness.tau_species[group=plants;x=lifespan_var;y=lro_var;variant=baseline]:.2f}"
      Raw, animals: "{robustness.tau_species[group=animals;x=lifespan_var;y=lro_var;variant=offspring=raw]:.2f}"
      Raw, plants: "{robustness.tau_species[group=plants;x=lifespan_var;y=lro_var;variant=offspring=raw]:.2f}"
  - figure: drivers
    title: Variance responds most to survival
    sentence: >-
      Of all vital rates, survival has the largest elasticity for the variance in raw LRO in
      {driver_summary.largest[group=animals;measure=lro_raw_var;rate=survival]:.0%} of animal
      species and {driver_summary.largest[group=plants;measure=lro_raw_var;rate=survival]:.0%} of
      plant species.
    bars:
      Animals: "{driver_summary.largest[group=animals;measure=lro_raw_var;rate=survival]:.0%}"
      Plants: "{driver_summary.largest[group=plants;measure=lro_raw_var;rate=survival]:.0%}"
  - figure: treatments
    title: Harsher treatments, less equal lives
    sentence: >-
      In the median plant species, the variance in raw LRO over its squared mean is
      {treatment_summary.ratio[group=plants;measure=opportunity;pairs=lower lambda]:.2f} times the
      control's where a treatment lowers population growth, and
      {treatment_summary.ratio[group=plants;measure=opportunity;pairs=higher lambda]:.2f} times
      where it raises it.
    bars:
      Lower growth: "{treatment_summary.ratio[group=plants;measure=opportunity;pairs=lower lambda]:.2f}"
      Higher growth: "{treatment_summary.ratio[group=plants;measure=opportunity;pairs=higher lambda]:.2f}"
