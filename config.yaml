# Every choice of the workflow. docs/configuration.md explains how to add your own study.
config_version: 1

seed: 2024 # for simulated data, bootstraps and resamples
batch_size: 1000 # models a job; results do not depend on it
skip: [] # studies to leave out of the default target, such as [snyder2018]

# A source's file is looked for in $LIFELUCK_DATA, then here, then downloaded into resources/.
data_dirs: [resources, ../shared/data]
download:
  enabled: true
  timeout: 30 # seconds of silence
  retries: 2 # for each address

figures: # a change here redraws the figures, and computes nothing again
  formats: [png, pdf] # and svg, whose text stays editable. The results page always gets its png
  width: 183 # mm, of a figure that spans the page
  dpi: 200
  font: DejaVu Sans
  font_size: 8 # points
  palette: okabe_ito # or a list of colours
  style: null # a Matplotlib style file

studies:
  hernandez2024:
    sources: [COMADRE_v.4.23.3.1, COMPADRE_v.6.23.5.0, padrino]
    analysis: natural_history # the figures of Hernández et al.; or stochasticity, or findings
    screening:
      taxa: {} # keep only these, such as {class: [Aves, Mammalia]}; any metadata column will do
      complete_a: true # the stored matrix A may have no missing value either
      split: [Divided] # allowed values; null allows any
      clonal: false # keep models with clonal reproduction, leaving that out?
      irreducible: true
      primitive: true
      two_sex: false # keep two-sex models?
      treatment: [Unmanipulated]
      composite: [Individual, Pooled]
      lambda_range: [0.5, 1.5] # a step; null for any
      interval: known # any, known, or a number of years
      immortality: correct # survival above the threshold in the last stage: correct, drop or ignore
      immortality_threshold: 0.99
      ipm_stable_share: 0.99 # an IPM must be mortal in the bins that hold this share
      ipm_integration: midpoint # as PADRINO specifies; or bin_to_bin, as in the paper
      clutch: null # each model's own, which is poisson; bernoulli, fixed, negative_binomial:SIZE
      census: null # each model's own, which is pre; or post
      flagged: keep # or drop the models that flags.csv would list
      exclude: # ids or ranges, each with a reason and, if it matters, a source
        - model_id: aaa144-aaa309
          reason: 166 climate variants of two fitted models
      exclude_file: null # or a table with the columns model_id and reason
    bootstrap: 2000 # resamples of species
    tree: COMPADRE-COMADRE_Phylo_June_16_2019.tre # under `files`, or your own Newick file
    higher_taxon: order # the random effect above species: class, order or family
    distributions:
      tail: 1.0e-6 # the share of parents that may lie beyond the last count
      cap: 16383 # the last count at most
    environments:
      min_years: 3
      autocorrelation: 0.0 # the chance that a year repeats the last instead of being drawn anew
    robustness: # the alternatives to the choices above
      offspring: [raw]
      longevity: [breeder_lifespan]
      clutch: [fixed, "negative_binomial:1"]
      clutch_size: [raw] # Eq. 6 of the paper as printed; the baseline weights offspring
      flagged: [drop]
      ipm_integration: [bin_to_bin]
      immortality: [drop, ignore]
      lambda_range: [[0.9, 1.1], null]
      releases:
        2.0.1 and 4.0.1: [COMADRE_v.2.0.1, COMPADRE_v.4.0.1, padrino]
        4.26.4.0 and 6.26.3.0 (2026): [COMADRE_v.4.26.4.0, COMPADRE_v.6.26.3.0, padrino]
      more_releases: # only in the target full_grid
        3.0.1 and 5.0.1: [COMADRE_v.3.0.1, COMPADRE_v.5.0.1, padrino]
    uncertainty:
      sample_size: null # individuals followed: a number, a list by stage or {stage: number} switches this on
      resamples: 200

  varas2022:
    sources: [COMADRE_v.2.0.1, COMPADRE_v.4.0.1]
    analysis: stochasticity
    screening:
      clonal: false
      two_sex: false
      treatment: [Unmanipulated]
      composite: [Mean]
      interval: 1
      min_stages: 5
      max_condition: 1000 # of I - U, in the 2-norm
      birth: first_stage # or stable: the stages of a stable population's offspring
      outlier_fence: 10 # drop LRO mean, variance or kurtosis above Q3 + this x (Q3 - Q2)

  all_species: # our own findings; docs/findings.md gives the reason for each criterion
    sources: [COMADRE_v.4.26.4.0, COMPADRE_v.6.26.3.0, padrino]
    analysis: findings
    screening:
      join_subspecies: true # count a subspecies or variety as its species?
      synonyms: {Chen caerulescens: Anser caerulescens} # two names of one species
      complete_a: true
      split: [Divided]
      clonal: false
      two_sex: false
      male_stages: false # keep models with stages of both sexes, whatever their label?
      seasonal: false # keep the matrix of a single season?
      treatment: [Unmanipulated]
      lambda_range: [0.5, 1.5]
      interval: known
      immortality: correct
      childless: false # keep models in which no newborn ever breeds?
      repeated_means: false # keep a mean matrix as well as the matrices that it averages?
      exclude:
        - {model_id: aaa144-aaa309, source: padrino, reason: 166 climate variants of two models}
        - {model_id: 250193-250194, reason: "a virus, neither plant nor animal"}
    bootstrap: 1000
    distributions: {tail: 1.0e-4, cap: 4095} # only the explorer shows them

  demo: # built when the databases cannot be had, or by name
    like: hernandez2024
    sources: [simulated]
    tree: null

  # birds:
  #   like: hernandez2024
  #   screening: {taxa: {class: [Aves]}}
  # mine:
  #   sources: [my_models]

# Your own parameter files for the case studies, in place of those in src/lifeluck/papers/.
cases: {} # such as {dacrydium: my_dacrydium.yaml}

sources:
  # my_models:
  #   path: examples/long.csv # any form of docs/inputs.md
  #   group: plants
  # my_birds: # records of individuals, a model for each year: docs/records.md
  #   path: examples/invented_birds.csv
  #   records: {by: year}
  simulated:
    simulate: 112 # species
  COMADRE_v.4.23.3.1:
    file: COMADRE_v.4.23.3.1.RData
    sha256: ebb87aa936520143a62a978c088eafdb5d78502a74918adb17d160c743cd3899
    group: animals
    urls: &spring_2023
      - https://www.compadre-db.org/Data/Download
      - https://raw.githubusercontent.com/Ecosantos/Demogbuff-pops/da06caed0c70dbcfb67726ee8d8f83f5a7f7949a/Data
  COMPADRE_v.6.23.5.0:
    file: COMPADRE_v.6.23.5.0.RData
    sha256: 9777acb91b6b3fb765f01d19e27c885694866ea06d5a080068658b7c88c38e09
    group: plants
    urls: *spring_2023
  COMADRE_v.4.26.4.0:
    file: COMADRE_v.4.26.4.0.RData
    sha256: 490666bacce563c2f8ed43467634b6a60c4fee2d1389900d22b087fe665d313f
    group: animals
    urls: &spring_2026
      - https://www.compadre-db.org/Data/Download
      - https://raw.githubusercontent.com/Ecosantos/MPM_Gentil/44dce66357e82063483d6f63eed58ce0189bc88c
  COMPADRE_v.6.26.3.0:
    file: COMPADRE_v.6.26.3.0.RData
    sha256: baac5b63382c990d486fb59444aa0e932027f46a92ea45b559365b5770e1457d
    group: plants
    urls: *spring_2026
  COMADRE_v.2.0.1:
    file: COMADRE_v.2.0.1.RData
    sha256: 878d553d8d0076b71ffce9508d08ec9b2af7bbf0d365b98dd441a1ccec688fc5
    group: animals
    urls: &earlier
      - https://www.compadre-db.org/Data/Download
      - https://raw.githubusercontent.com/jonesor/compadreDB/a16e3d7d0748a9e347e4b4a0363dd87d8f7a2ee5/OldDBVersions
  COMPADRE_v.4.0.1:
    file: COMPADRE_v.4.0.1.RData
    sha256: 5abc1c0e608a528fa9164780d8c00d931530e1ed67fc51b9361fc7333cef7d1a
    group: plants
    urls: *earlier
  COMADRE_v.3.0.1:
    file: COMADRE_v.3.0.1.RData
    sha256: 109cfa52bb213a03b4a0787341f047128d1e70e50e47474ac622447653e01bc7
    group: animals
    urls: *earlier
  COMPADRE_v.5.0.1:
    file: COMPADRE_v.5.0.1.RData
    sha256: 92788da1fcefa2bd248adfaaf610b371b436f6507e7fc6d2349fc3742d159ef2
    group: plants
    urls: *earlier
  padrino: # 280 models, May 2022
    folder: padrino
    urls:
      - https://raw.githubusercontent.com/padrinoDB/Padrino/b797159d64283fa5ac88b79841544faf14a5aa98/padrino-database/clean
    files:
      ContinuousDomains.txt: 27e770da297ccf836f5c7366364606decd3990f13b68989f6ad202faadaae428
      EnvironmentalVariables.txt: 5ca4c9f967c3bc9ce8eb085fdded211ed03a32a534b204edab4f452b0d992fcf
      IntegrationRules.txt: 59cb22aea726841b37a1f6fede737c22d26ca3d00a02168e1f2d04e9cb56343f
      IpmKernels.txt: f824467880ecbecb920be0dba7f0aa987f396b54ed2174f6278ae691b3d1f4b1
      Metadata.txt: f3333cdef7e3e8a0058e076a67c9b4ddab42d587a0fa93b28abb1698b115de20
      ParSetIndices.txt: d66ca54890f9a59afb30c072841a3898107d0e26cd1ac163316d4f7b3b7fd570
      ParameterValues.txt: efc462dcf42d74de4c8e91fb2dd8b0491e1df5311991852548bd30335eadf246
      StateVariables.txt: df1484678528e3f2b6b3e39b881cdeada6255a395decf5e0f1d30cf2f575c007
      StateVectors.txt: 3a62f96cc502c73d3b746c40bb7f5d5f04e86e7d3afbbc9f8b80504a732f5b4e
      TestTargets.txt: dcbcc3fc7651f3dc87b04879c156ad4ce201a374df84945fb3b83c59f665f961
      VitalRateExpr.txt: 4c82f1cbf41ea77d5bf98547a7b719a91854952a9b2c8c5c6e653a94683c4a44
  hadza: # optional and local: a stand-in for the paper's life table
    file: hadza_life_table.csv
    sha256: 1597878b2ec8263c613d8bbd49cb699c13570f3bca0efb2bd166f10ad6e90b0d
    clutch: bernoulli

# Data that are not models, found or downloaded in the same way. Here an address is the file's own.
files:
  COMPADRE-COMADRE_Phylo_June_16_2019.tre:
    sha256: 80e9ba3e27db6072a752eb2139c7b0326a65c04f1b77398e6e00eca6d9e719c5
    urls: [https://raw.githubusercontent.com/jonesor/compadreDB/a16e3d7d0748a9e347e4b4a0363dd87d8f7a2ee5/Phylogeny/COMPADRE-COMADRE_Phylo_June_16_2019.tre]
  idaho/ARTR_survWs.csv:
    sha256: 0b70396a126e696537563d2d45d56eb2ab6c54bee156d491333d3583c3c3c50e
    urls: [https://raw.githubusercontent.com/pbadler/ExperimentTests/349b08e1e5d616199042de090212e77e32c118f0/removals/Wdistrib/ARTR_survWs.csv]
  idaho/ARTR_growDnoNA.csv:
    sha256: 16490133d49f3069d2db146b8dc2e7d14f6fa63f9db0512381ef235a82ade652
    urls: [https://raw.githubusercontent.com/pbadler/ExperimentTests/85fca9c6994890f0e4894850fca8d03ebbf4c1f6/data/idaho/speciesData/ARTR/growDnoNA.csv]
  idaho/HECO_survWs.csv:
    sha256: 1f65c24d4d4f0701970f91771b237e3190e473539323d3550db0831ccc8f99e5
    urls: [https://raw.githubusercontent.com/pbadler/ExperimentTests/349b08e1e5d616199042de090212e77e32c118f0/removals/Wdistrib/HECO_survWs.csv]
  idaho/HECO_growDnoNA.csv:
    sha256: e46f756c3bbf8e15f5673eeaa856a5f4714f594f90ebf8053d5303181cfd0eba
    urls: [https://raw.githubusercontent.com/pbadler/ExperimentTests/85fca9c6994890f0e4894850fca8d03ebbf4c1f6/data/idaho/speciesData/HECO/growDnoNA.csv]
  idaho/POSE_survWs.csv:
    sha256: c4776666e5c3d39c3210364a0cc2bff496301b647a1f0fd1427501e1b7c07ebb
    urls: [https://raw.githubusercontent.com/pbadler/ExperimentTests/349b08e1e5d616199042de090212e77e32c118f0/removals/Wdistrib/POSE_survWs.csv]
  idaho/POSE_growDnoNA.csv:
    sha256: 4391343072e8b7941121883169d8d522dfb503ab4958f412b5d7640f4ddcc421
    urls: [https://raw.githubusercontent.com/pbadler/ExperimentTests/85fca9c6994890f0e4894850fca8d03ebbf4c1f6/data/idaho/speciesData/POSE/growDnoNA.csv]
  idaho/PSSP_survWs.csv:
    sha256: 5bffff0f26760290e8f36371109214572fd878ea47ae5932b7737a3fb3781d53
    urls: [https://raw.githubusercontent.com/pbadler/ExperimentTests/349b08e1e5d616199042de090212e77e32c118f0/removals/Wdistrib/PSSP_survWs.csv]
  idaho/PSSP_growDnoNA.csv:
    sha256: 903548e08fcf024d65edaa1c44456b4ad27c69e3a2c01cb5c56dbbc29200dd5d
    urls: [https://raw.githubusercontent.com/pbadler/ExperimentTests/85fca9c6994890f0e4894850fca8d03ebbf4c1f6/data/idaho/speciesData/PSSP/growDnoNA.csv]
  lives/rotifer_LifeTables.zip:
    sha256: 3ee5eeb0f8406985fa36916c7abcd619120ab331d6b72c4844e8164708e42715
    urls: [https://raw.githubusercontent.com/chrissy3815/rotifer-moms/ad6668849f46999126a09f1afcb900babda13888/LifeTables.zip]
  lives/duckweed_data_demographic.csv:
    sha256: 65fd637de36becee29fb747d9d3125c002dc3c9886a4c22615966c60245995d2
    urls: [https://raw.githubusercontent.com/patrickbarks/pace-shape-duckweed/908da698757cf95b0d6cba33b6492f75b2ebbc96/dat/data_demographic.csv]
  recapture/dipper.inp:
    sha256: 3de419ffd3a0e1198ab32179a549c49a875abee7ff35a507fe609bdfc5d7a927
    urls: [https://raw.githubusercontent.com/cran/RMark/7424ab4ec5872e6761079e36a4ba604f6acab0f9/inst/extdata/dipper.inp]
  recapture/titis.csv:
    sha256: ab1bbf2e1aee1a60524f5a3ca72ae2ef7db8a8c46b40c36c6b83a0588b8d97c0
    urls: [https://raw.githubusercontent.com/oliviergimenez/bayesian-cr-workshop/f6c71b98849e215bf98ba69861b1a231e4ae36ee/docs/slides/dat/titis.csv]
  recapture/titis.RData:
    sha256: 9078484308d00807d1251a35849fe8233f42acdfacc7842c128595941f714407
    urls: [https://raw.githubusercontent.com/oliviergimenez/bayesian-cr-workshop/f6c71b98849e215bf98ba69861b1a231e4ae36ee/docs/slides/dat/titis.RData]
  lives/aq.trans.rda:
    sha256: 5947a530fb380194ec81ebfc87c84b085f67e825fc078edc9c7cb515c581bb79
    urls: [https://raw.githubusercontent.com/cran/popbio/9befad8eeada89ca64ddffdfa6d2d6a424a7ee52/data/aq.trans.rda]
