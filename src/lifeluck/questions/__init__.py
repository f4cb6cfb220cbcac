"""What users ask of a life, answered by the engine as labelled results."""
