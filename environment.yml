# conda env create --file environment.yml && conda activate fishmemo
name: fishmemo
channels:
  - conda-forge
dependencies:
  - python=3.11
  - make
  - pip>=26.3
  - pip:
      # pip checks the lock's hashes either way. Without this, it refuses the editable project.
      - --no-require-hashes
      - --requirement requirements.lock
      - --editable .
