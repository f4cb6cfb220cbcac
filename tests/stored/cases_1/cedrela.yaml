# Cedrela odorata: age x size matrices of Zuidema et al. (2009), with the adult rates of
# Snyder & Ellner (2016). A step is ten years, and a size class 10 cm of diameter.
format_version: 1
stand_in: null
source: COMPADRE_v.6.23.5.0
first_model_id: 247526 # one matrix for each age class, in order
age_classes: 16 # survivors of the last stay in it
size_classes: 8 # larger trees are pooled into the last
adult_class: 6 # Lucky from here on
adult_survival: 0.82
recruits: 2.03
repairs: # stored as 0.745, which makes survival 1.49
  - {age_class: 9, to: 6, from: 6, value: 0.0745}
ages: 40
