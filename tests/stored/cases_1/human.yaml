# The example by age alone. Tuljapurkar et al. (2020) use Hadza schedules that are not available.
format_version: 1
# If this optional source is present (docs/papers.md), it is used:
preferred_source: hadza
preferred:
  population: Hadza women
  stand_in: stand-in Hadza life table
  clutch: bernoulli
# Otherwise, daughters in five-year steps, from Keyfitz & Flieger (1990):
source: COMADRE_v.4.23.3.1
model_id: 248943
population: Malaysian women, 1965
stand_in: stand-in population from COMADRE
clutch: poisson
