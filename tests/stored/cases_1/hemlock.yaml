# Eastern hemlock, Tsuga canadensis: Lamar & McGraw (2005), as used by Tuljapurkar et al. (2020).
format_version: 1
stand_in: null
source: COMPADRE_v.6.23.5.0
model_id: 248000 # six stages; the mean of two yearly matrices
