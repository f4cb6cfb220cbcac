from lifeluck.census.estimator import Fit as Fit
from lifeluck.census.estimator import RecordsWarning as RecordsWarning
