"""The references that a fit's methods cite."""

CASWELL = "Caswell, H. (2001). Matrix Population Models, 2nd edition. Sinauer Associates."
HERNANDEZ = (
    "Hernández, C. M., Ellner, S. P., Snyder, R. E. & Hooker, G. (2024). The natural history of "
    "luck: a synthesis study of structured population models."
)
LEBRETON = (
    "Lebreton, J.-D., Nichols, J. D., Barker, R. J., Pradel, R. & Spendelow, J. A. (2009). "
    "Modeling individual animal histories with multistate capture-recapture models. Advances in "
    "Ecological Research 41, 87-173."
)
RUBIN = (
    "Rubin, D. B. (1981). The Bayesian bootstrap. The Annals of Statistics. "
    "doi:10.1214/aos/1176345338"
)
SNYDER = (
    "Snyder, R. E. & Ellner, S. P. (2018). Pluck or luck: does trait variation or chance drive "
    "variation in lifetime reproductive success? The American Naturalist."
)
