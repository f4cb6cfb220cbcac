# Each key names a module and its parameter file. pipeline/contents.py explains the fields.

artemisia:
  tables:
    artemisia_summary: >-
      *Artemisia ordosica*, or the synthetic shrub that stands in for it: the chance of becoming
      Lucky, and the other quantities that the paper quotes.
    artemisia_by_size: >-
      The shrub by height: vital rates, the Lucky and the Unlucky, and the elasticities of becoming
      Lucky.
    artemisia_by_age: >-
      The shrub by age: the Lucky and the Unlucky, and the elasticities of becoming Lucky.
    artemisia_by_count: >-
      The shrub by height and seedlings so far: the chance of becoming Lucky, the chance of dying in
      that state, and the expected years in it.

cedrela:
  tables:
    cedrela_summary: >-
      The chance of becoming Lucky in *Cedrela odorata*, and other quantities that the paper quotes.
    cedrela_by_size: >-
      The Lucky and the Unlucky in *Cedrela odorata*, and the elasticities of becoming Lucky, by
      size.
    cedrela_by_age: >-
      The Lucky and the Unlucky in *Cedrela odorata*, and the elasticities of becoming Lucky, by
      age.

dacrydium:
  tables:
    dacrydium_summary: >-
      *Dacrydium elatum*, or the model that stands in for it: the chance of becoming Lucky, and the
      other quantities that the paper quotes.
    dacrydium_by_size: >-
      The tree by diameter: vital rates, the Lucky and the Unlucky, and the elasticities of becoming
      Lucky.
    dacrydium_by_age: >-
      The tree by age: the Lucky and the Unlucky, and the elasticities of becoming Lucky.
    dacrydium_by_count: >-
      The tree by diameter and flowering years so far: the chance of becoming Lucky, the chance of
      dying in that state, and the expected years in it.
