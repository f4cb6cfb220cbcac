from lifeluck.census.beyond_luck import BeyondLuck as BeyondLuck
