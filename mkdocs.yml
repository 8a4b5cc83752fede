site_name: TwoFluid
site_description: Steady and transient flow of gas, oil and water in pipelines, risers and wells
use_directory_urls: false
theme:
  name: readthedocs
markdown_extensions:
  - admonition
  - toc:
      permalink: true
nav:
  - index.md
  - Using it:
      - install.md
      - guide.md
      - units.md
      - fluids.md
      - equations.md
      - black-oil.md
      - tuning.md
      - fluid-files.md
      - pipes.md
      - tables.md
      - heat.md
      - assurance.md
      - waxy-crude.md
      - three-phase.md
      - slugs-and-pigs.md
      - networks.md
      - wells.md
      - machines.md
      - solvers.md
      - phase-change.md
      - composition.md
      - boiling.md
      - studies.md
      - plant-data.md
  - Files:
      - files.md
      - command-line.md
      - olga.md
  - How it works:
      - models.md
      - closures.md
      - validation.md
      - performance.md
      - architecture.md
  - Look-up:
      - neqsim.md
      - result-names.md
      - reference.md
      - reference/lines.md
      - reference/fluids.md
      - reference/pipes.md
      - reference/results.md
      - reference/assurance.md
      - reference/slugs.md
      - reference/networks.md
      - reference/studies.md
      - reference/files.md
