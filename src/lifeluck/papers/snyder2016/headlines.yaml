# What the front page says of this study. docs/papers.md explains the keys.
question: >-
  Which events set apart the lucky few who grow large and breed the most?
