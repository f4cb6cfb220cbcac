# Idaho sagebrush steppe: size x crowding IPMs of Snyder & Ellner (2018, Tables C1-C4). The
# meshes, clamps and seedlings' crowding are from the authors' later scripts.
# z is log area (cm²), W is crowding and w = log(W + offset).
format_version: 1
stand_in: null
offset: 0.0025
smallest: {mean: -1.38, sd: 0.2} # the size of plants too small to map
ages: 40
species:
  ARTR:
    name: Artemisia tripartita
    seedling_survival: {a: -1.76, W: -1.86} # logit
    survival: {a: 0.75, z: 0.57, W: -1.55}
    second_size: {small: 0.65, mean: 1.61, sd: 1.31}
    growth: {a: 0.4930, z: 0.9231, W: -0.0722, tau: 1.2196, c: 0.4227, df: 2.2393}
    crowding: {mean: [-0.0734, 0.9545], scale: [0.5380, 0.0217], df: 2.5663}
    first_crowding: {mean: -2, sd: 2}
    z: {lower: -3, upper: 9, bins: 60, clamp: [-1.38, 8]}
    w: {lower: -7, upper: 5, bins: 60, clamp: [-6, 2]}
  PSSP:
    name: Pseudoroegneria spicata
    seedling_survival: {a: -1.05, W: -1.26}
    survival: {a: 1.98, z: 1.43, W: -2.22}
    second_size: {small: 0.58, mean: -0.16, sd: 0.76}
    growth: {a: 0.2405, z: 0.8921, W: -0.3300, tau: 1.8594, c: 0.2529, df: 4.8425}
    crowding: {mean: [-0.3125, 0.8624], scale: [0.4563, 0.0427], df: 4.5233}
    first_crowding: {mean: -1.14, sd: 1.03}
    z: {lower: -3, upper: 7, bins: 50, clamp: [-1.38, 6]}
    w: {lower: -6, upper: 3, bins: 45, clamp: [-5, 2]}
