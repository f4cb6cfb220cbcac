# Each key names a module and its parameter file. pipeline/contents.py explains the fields.

hemlock:
  tables:
    hemlock_summary: >-
      Moments, childlessness, modes and inequality of raw lifetime reproductive output (LRO) in
      eastern hemlock.
    hemlock_distribution: >-
      The exact distribution of raw LRO in eastern hemlock, with its Gram-Charlier and Lorenz
      curves.

human:
  tables:
    human_summary: >-
      Moments, childlessness, modes and inequality of raw lifetime reproductive output (LRO) in
      women. The column `stand_in` names inputs that are not the paper's.
    human_distribution: >-
      The exact distribution of raw LRO in women, with its Gram-Charlier and Lorenz curves.

roe_deer:
  tables:
    roe_deer_summary: >-
      Moments, childlessness, modes and inequality of raw lifetime reproductive output (LRO) in roe
      deer of three masses as yearlings.
    roe_deer_distribution: >-
      The exact distribution of raw LRO in roe deer of three masses as yearlings, with its
      Gram-Charlier and Lorenz curves.
    roe_deer_birth_sizes: The distribution of raw LRO in roe deer, for every mass as a yearling.
