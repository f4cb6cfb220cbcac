# What the front page says of this study. docs/papers.md explains the keys.
question: >-
  Is the uncertainty of a life an axis of life-history strategy in its own right?
