# The dependencies of pyproject.toml, for conda. Then add hamsolver itself, in its checkout:
#   conda env create -f environment.yml && conda activate hamsolver && pip install --no-deps .
name: hamsolver
channels:
  - conda-forge
  - bioconda
  - nodefaults
dependencies:
  - python>=3.11
  - pip
  - click>=8.2
  - h5py>=3.11
  - httpx>=0.28
  - python-isal>=1.7
  - jinja2>=3.1
  - llvmlite
  - matplotlib>=3.9
  - netcdf4>=1.7
  - numba>=0.68,<0.69
  - numpy>=2.0
  - openpyxl>=3.1
  - pandas>=2.2
  - pillow>=10.0
  - platformdirs>=4.0
  - pvlib>=0.13
  - pydantic>=2.10
  - pyyaml>=6.0
  - rich>=13.0
  - salib>=1.5
  - scipy>=1.13
  - seaborn>=0.13
  - snakemake>=9.0
  - snakemake-executor-plugin-slurm>=2.0.3
  - starlette>=0.47
  - tabulate>=0.9
  - uvicorn>=0.35
  - xarray>=2025.1.2
