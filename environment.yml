# conda env create --file environment.yml && conda activate fishmemo
name: fishmemo
channels:
  - conda-forge
dependencies:
  - python=3.11
  - make
  - pip
  - pip:
      # The newest versions that pyproject.toml allows. pip cannot mix this with the lock's hashes.
      - --editable .
