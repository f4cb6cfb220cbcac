# The packages of the jobs, for `snakemake --sdm conda`. Snakemake itself is the user's own.
name: lifeluck
channels: [conda-forge]
dependencies:
  - python=3.11
  - jinja2=3.1
  - jsonschema>=4.20
  - lazy-loader>=0.4
  - matplotlib-base=3.11
  - numpy=2.4
  - openpyxl=3.1
  - packaging>=24
  - pandas=3
  - patsy>=1.0.1
  - python-calamine>=0.4
  - pyyaml>=6.0.2
  - requests>=2.32.3
  - scipy=1.17
  - seaborn-base>=0.13.2
  - statsmodels=0.15
  - tenacity>=9
  - tqdm>=4.66
  - xlrd>=2.0.1
  - pip
  - pip:
      - dendropy==5.1.3 # conda-forge lacks it
