# Capture histories: dippers (Lebreton et al. 1992; from the R package RMark) and Richdale's sooty
# shearwaters (through Scofield and Gimenez), with the posterior that Gimenez's workshop publishes.
format_version: 1
stand_in: null
files: # entries of `files` in config.yaml, or your own paths. Any may be missing
  dippers: recapture/dipper.inp
  shearwaters: recapture/titis.csv
  shearwater_posterior: recapture/titis.RData
draws: 1000 # of each fit, for its intervals
