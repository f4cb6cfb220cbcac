# Each key names a module and its parameter file. pipeline/contents.py explains the fields.

idaho:
  tables:
    table2: >-
      Table 2: the four terms of the variance in raw LRO of two Idaho plants, with recruits that
      depend on size or are steady.
    idaho_summary: >-
      The annual mortality of old plants, and the percentage of the variance that comes from
      crowding as a seedling and size at age 2 together.
    idaho_by_age: Survival, size and recruits by age, for percentiles of crowding as a seedling.
    idaho_crowding: The density of crowding as a seedling, given lifespan.
    idaho_by_lifespan: Summaries of crowding as a seedling, given lifespan.

idaho_field:
  tables:
    tableC1: >-
      Table C1, refitted: logistic regressions of survival on size and crowding.
    tableC2: >-
      Table C2, refitted: the mixture for log area at age 2. Rows differ in the largest area of a
      seedling, and in whether small plants after a gap in the maps count.
    tableC4: >-
      Table C4, refitted: the change in log crowding from one year to the next.
    table2_observed: >-
      Table 2 with the crowding of seedlings taken from the field data: as observed, and as a normal
      distribution fitted to them.
    idaho_kendall: >-
      Kendall's tests of crowding as a seedling against size at age 2, with rows as in Table C2.
    idaho_field_summary: Counts of the field data, and summaries of the fits to them.
    idaho_field_crowding: >-
      Histograms of log crowding: of seedlings, of those that survive, of older plants, and of the
      predicted survivors, with and without the effects of year and site.
    idaho_second_size: >-
      The density of log area at age 2: observed, and the fitted mixture.
    idaho_growth: Mean next log area of older plants by decile of size, and three fits.
    idaho_crowding_change: >-
      Each plant's log crowding in two years running, with the fitted median and the 5th and 95th
      percentiles.
  partial: true

kittiwake:
  tables:
    kittiwake: >-
      The variance that comes from quality and from luck in kittiwakes: as published, and with the
      probability of breeding capped at 1.
    kittiwake_summary: Other quantities that the paper quotes, in the capped model.
    kittiwake_traits: The density of quality given raw LRO, in the capped model.

prototype:
  tables:
    tableB2: >-
      Table B2: standardised regression coefficients of the share of the variance from quality on
      the prototype's parameters, with the range that holds 95% of repeats with other random draws.
    prototype_summary: >-
      The variance from quality and from luck in the prototype, at its two parameter sets and over
      their random variants. `low` and `high` bound the share from quality at long lifespans.
    prototype_rates: The prototype's vital rates by size and quality.
    prototype_by_age: The prototype's survival, size and fecundity by age and quality.
    prototype_by_quality: The prototype's mean raw LRO (R₀) by quality.
    prototype_draws: Lifespan, and the variance from quality and from luck, in each random variant.
  random: true

two_stage:
  tables:
    two_stage_summary: Values of the two-stage models that the paper quotes.
    two_stage_shares: >-
      The trait's share of the variance in raw LRO, as drawn in Figures 1, 2 and S2-S4.
    two_stage_traits: The density of the trait given raw LRO in the two-stage model.
    selection: >-
      The change of the mean trait in one generation: Eqs. 9 and 10, the term that Eq. 9 leaves out,
      and simulated populations.
    four_term_check: >-
      The four terms of Eq. 8 for random parameters, beside the variance of simulated lives.
  random: true
