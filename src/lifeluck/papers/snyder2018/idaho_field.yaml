# The mapped quadrats behind Appendix C of Snyder & Ellner (2018): data of Peter Adler and the US
# Sheep Experiment Station (Adler et al. 2010; Teller et al. 2016). Areas are in cm².
format_version: 1
stand_in: null
files: # entries of `files` in config.yaml, or your own paths. Any may be missing
  ARTR_survival: idaho/ARTR_survWs.csv
  ARTR_growth: idaho/ARTR_growDnoNA.csv
  HECO_survival: idaho/HECO_survWs.csv
  HECO_growth: idaho/HECO_growDnoNA.csv
  POSE_survival: idaho/POSE_survWs.csv
  POSE_growth: idaho/POSE_growDnoNA.csv
  PSSP_survival: idaho/PSSP_survWs.csv
  PSSP_growth: idaho/PSSP_growDnoNA.csv
species:
  ARTR: Artemisia tripartita
  HECO: Hesperostipa comata
  POSE: Poa secunda
  PSSP: Pseudoroegneria spicata
offset: 0.0025 # w = log(W + offset), where W is crowding by the same species
seedling_area: 0.25 # what the maps record for a plant too small to measure
trial_area: 0.5 # a second limit for Table C2, found by trial to give the published values
smallest: {mean: -1.38, sd: 0.2} # the log area of such plants in the IPM
crowding_models: [ARTR, PSSP] # the species of Table C4
models: # as in idaho.yaml, but the crowding of seedlings comes from the data
  ARTR:
    seedling_survival: {a: -1.76, W: -1.86}
    survival: {a: 0.75, z: 0.57, W: -1.55}
    second_size: {small: 0.65, mean: 1.61, sd: 1.31}
    growth: {a: 0.4930, z: 0.9231, W: -0.0722, tau: 1.2196, c: 0.4227, df: 2.2393}
    crowding: {mean: [-0.0734, 0.9545], scale: [0.5380, 0.0217], df: 2.5663}
    z: {lower: -3, upper: 9, bins: 60, clamp: [-1.38, 8]}
    w: {lower: -7, upper: 5, bins: 60, clamp: [-6, 2]}
