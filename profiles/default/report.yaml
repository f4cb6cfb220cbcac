Where to start: # a list, as Snakemake garbles plain text here
  - >-
    Open results/index.html for the findings and every table. This report is the record of the run:
    its figures and smaller tables by paper, with the rule and settings that made each.
