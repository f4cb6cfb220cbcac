# Writes the files beside it, as R users would. The tests read them, and need no R.
library(Matrix)
stages <- c("seed", "small plant", "2 yr")
named <- function(x) matrix(x, 3, dimnames = list(stages, stages))
U <- named(c(.15, .35, 0, 0, .3, .45, 0, .05, .72))
F <- named(c(0, 0, 0, .4, 0, 0, 1.9, .1, 0))
years <- list(stages, stages, c(2001, 2002))
long <- function(x, label) cbind(as.data.frame(as.table(x)), matrix = label)

one <- list(
  T_and_F = list(T = U, F = F),
  A_and_F = list(matA = U + F, matF = F),
  A_and_U = list(A = U + F, U = U),
  compressed = list(matU = Matrix(U, sparse = TRUE), matR = Matrix(F, sparse = TRUE)),
  dense_and_triplets = list(Umat = Matrix(U, sparse = FALSE), Fmat = as(F, "TsparseMatrix")),
  by_rows = list(P = as.table(U), F = as(F, "RsparseMatrix")),
  frames = list(U = as.data.frame(U), F = data.frame(F)[3:1, ]),
  stage_column = list(U = data.frame(stage = stages, U, row.names = NULL), F = unname(F)),
  melted = rbind(long(U, "U"), long(F, "F")),
  array = list(U = array(U, c(3, 3, 2), years), F = array(F, c(3, 3, 2), years)),
  described = list(mat_U = unname(U), mat_F = unname(F), stages = stages, species = "Poa annua",
                   interval = as.difftime(26, units = "weeks"), sample_size = c(40, 30, 20))
)
saveRDS(one, "spellings.rds")

saveRDS(structure(class = "lefkoMat", list(
  A = list(U + F, U / 2 + F), U = list(unname(U), unname(U / 2)), F = list(unname(F), unname(F)),
  hstages = NA, ahstages = data.frame(stage_id = 1:3, stage = stages, size = 0, group = 0),
  labels = data.frame(pop = 1, patch = c("A", "B"), year2 = 2004), matrixqc = 1:3
)), "lefko.rds")

years <- list(A85 = U + F, A86 = U / 2 + F)
sites <- list(A = U + F, B = U + F, C = U + F, F = U + F)
scenarios <- list(high_survival = U + F, low_fecundity = U + F / 2)
wide <- data.frame(site = "ridge", year = 2000, t(c(t(U + F))))
names(wide)[-(1:2)] <- paste0("a", rep(1:3, each = 3), 1:3)
save(years, sites, scenarios, wide, file = "whole.rda", compress = "xz")

gaps <- data.frame(id = c("p", "q", "r"), interval = 1:3)
gaps$matU <- list(U, NULL, U / 2)
gaps$matF <- list(F, F, F)
listed <- list(U = list(U, U / 2), F = F, interval = list(2, 5))
marked <- structure(list(U = U, F = F), interval = 4)
nested <- list(meta = list(interval = 6), matrices = list(U = U, F = F))
cube <- function(x) aperm(array(x, c(3, 3, 3), list(stages, stages, 2001:2003)), c(3, 1, 2))
years <- list(U = cube(c(U, U / 2, U / 4)), F = cube(F))
database <- list(metadata = data.frame(MatrixID = 7), mat = list(list(matU = U, matF = F[3:1, 3:1])))
save(gaps, listed, marked, nested, years, database, file = "beside.RData", compress = "xz")

rm(one, years, sites, scenarios, wide, gaps, listed, marked, nested, cube, database)
compiled <- compiler::cmpfun(function(x, ...) for (i in 1:3) x <- switch(x, a = function(y) y + 1))
plants <- data.frame(size = 1:6, growth = c(2, 1, 4, 3, 7, 5))
fit <- lm(growth ~ size, plants)
place <- new.env()
primitive <- sum
U_2019 <- U; F_2019 <- F; U_2020 <- U / 2; F_2020 <- F
N <- solve(diag(3) - U)
a <- 3; i <- 2; j <- 3; x <- 1
rm(U, F)
save.image("workspace.RData", compress = "xz")
