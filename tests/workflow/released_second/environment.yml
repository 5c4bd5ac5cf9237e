# The conda environment. A test checks that it agrees with pyproject.toml.
name: percotrace
channels:
  - conda-forge
  - bioconda
  - nodefaults
dependencies:
  - python>=3.11
  - defusedxml>=0.7
  - jinja2>=3.1
  - matplotlib-base>=3.10
  - numba>=0.61,<0.70
  - numpy>=2.0
  - openpyxl>=3.1
  - pandas>=2.2
  - platformdirs>=4
  - psutil>=5.9
  - pyarrow>=17
  - pydantic>=2.11
  - pyyaml>=6
  - rich>=13
  - scipy>=1.15
  - snakemake>=9.27
  - typer>=0.16
  - pip
  - pip:
      - -e .
