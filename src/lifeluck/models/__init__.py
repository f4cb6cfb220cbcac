"""What a life is: a model, its clutch law, and its expansions by size, age, weather or trait."""
