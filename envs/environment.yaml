# For snakemake --software-deployment-method conda. The versions are those of requirements.lock.
name: lifeluck
channels: [conda-forge, bioconda, nodefaults]
dependencies:
  - python=3.11
  - dendropy=5.1.3
  - jinja2=3.1.6
  - jsonschema=4.26.0
  - lazy-loader=0.6
  - matplotlib=3.11.2
  - numpy=2.4.6
  - openpyxl=3.1.5
  - pandas=3.1.2
  - patsy=1.0.3
  - python-calamine=0.11.0
  - pyyaml=6.0.5
  - requests=2.34.2
  - scipy=1.17.1
  - seaborn=0.13.2
  - snakemake=9.27.2
  - statsmodels=0.15.0
  - tenacity=9.2.1
  - tqdm=4.70.2
