"""The mathematics: a life is an absorbing Markov chain that collects rewards.

Nothing here reads files or imports pandas or matplotlib. Arrays over states end in the axes
(member of the stack, environment, stage); a plain model has one environment.
"""
