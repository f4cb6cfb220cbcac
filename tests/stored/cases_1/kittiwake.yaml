# Black-legged kittiwake, Rissa tridactyla, as in Snyder & Ellner (2018). Rates: Steiner et al.
# (2010). Spread of quality: Cam et al. (2002). Both are set up as in the authors' later scripts.
format_version: 1
stand_in: null
quality: {values: 51, reach: 2.5} # standard normal, cut here
survival_effect: 0.65688 # from age 4, logit survival is multiplied by 1 + this x quality
breeding_effect: 0.32 # from age 5, so is the chance of moving to a stage with chicks
chicks: [[1], [1], [1], [0, 1], [0, 0, 0.5, 0.5]] # the chances of 0, 1, ... chicks, by stage
# For ages 1 to 5+, a row a stage: survival, then the chances of the next stage given survival.
# Stages: immature, non-breeder, failed breeder, one chick, two or three chicks.
rates:
  - - [1, 1, 0, 0, 0, 0]
    - [1, 0, 1, 0, 0, 0]
    - [1, 0, 0, 1, 0, 0]
    - [1, 0, 0, 0, 1, 0]
    - [1, 0, 0, 0, 0, 1]
  - - [1, 1, 0, 0, 0, 0]
    - [1, 0, 1, 0, 0, 0]
    - [1, 0, 0, 1, 0, 0]
    - [1, 0, 0, 0, 1, 0]
    - [1, 0, 0, 0, 0, 1]
  - - [1, 0.785, 0, 0.183, 0.028, 0.004]
    - [1, 0, 1, 0, 0, 0]
    - [0.694, 0, 0, 1, 0, 0]
    - [1, 0, 0, 0, 1, 0]
    - [0.153, 0, 0, 0, 0, 1]
  - - [1, 0.496, 0, 0.348, 0.129, 0.027]
    - [0.78, 0, 1, 0, 0, 0]
    - [0.78, 0, 0.378, 0.295, 0.291, 0.036]
    - [0.83, 0, 0.185, 0.543, 0.206, 0.066]
    - [0.81, 0, 0, 0.001, 0.999, 0]
  - - [1, 0.332, 0, 0.417, 0.21, 0.041]
    - [0.78, 0, 0.321, 0.404, 0.225, 0.05]
    - [0.78, 0, 0.17, 0.47, 0.25, 0.11]
    - [0.83, 0, 0.059, 0.38, 0.397, 0.164]
    - [0.81, 0, 0.035, 0.326, 0.378, 0.261]
