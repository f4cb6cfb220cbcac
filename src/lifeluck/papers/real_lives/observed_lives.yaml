# Records of individuals: rotifers (Hernández et al. 2020), duckweed (Barks et al. 2018) and
# Aquilegia (Milligan, Stubben and Strand; from the R package popbio).
format_version: 1
stand_in: null
files: # entries of `files` in config.yaml, or your own paths. Any may be missing
  rotifers: lives/rotifer_LifeTables.zip
  duckweed: lives/duckweed_data_demographic.csv
  aquilegia: lives/aq.trans.rda
resamples: 2000 # of lives, for the interval of an observed variance
permutations: 999
