# The prototype size x quality IPM of Snyder & Ellner (2018, Table B1). Its grids are not published.
format_version: 1
stand_in: null
adult_size: 2 # the printed formula has 1, but its text and results need 2
sets:
  - {s0: 0.5, s1: 1, b_G: 0.6, sigma_x1: 0.2, sigma_x0: 0.1, b_F: 0.75, x_c: 1, A: 1, b: 1,
     CV_s: 0.25, CV_F: 0.25, CV_xbar: 0.05, CV_x0: 0.1}
  - {s0: -2, s1: 0.5, b_G: 0.7, sigma_x1: 0.2, sigma_x0: 0.1, b_F: 0.5, x_c: 1.5, A: 0.5, b: 1,
     CV_s: 0.25, CV_F: 0.2, CV_xbar: 0.1, CV_x0: 0.2}
grid: {size: {lower: -2, upper: 4.5, bins: 130}, quality: {values: 41, reach: 4}}
draws: # each parameter is multiplied by exp(Normal(0, sd))
  count: 250
  sd: 0.2
  grid: {size: {lower: -2, upper: 4.6, bins: 44}, quality: {values: 13, reach: 3}}
ages: 25
