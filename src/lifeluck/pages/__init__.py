"""The front page, each study's page and explorer, and the template of one-file reports."""
