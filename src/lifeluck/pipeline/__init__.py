"""What a workflow needs around the analyses: settings, staleness, and jobs that fail cleanly.

Only light modules are imported here, as every start of the workflow pays for them.
"""
