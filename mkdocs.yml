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
  - Getting started:
      - install.md
      - tutorial.md
  - Building a model:
      - guide.md
      - results.md
      - units.md
      - pipes.md
      - heat.md
      - networks.md
      - wells.md
      - machines.md
  - Fluids:
      - fluids.md
      - black-oil.md
      - fluid-files.md
      - equations.md
      - tuning.md
  - Answering a design question:
      - studies.md
      - assurance.md
      - cooldown.md
      - severe-slugging.md
      - slugs-and-pigs.md
      - three-phase.md
      - waxy-crude.md
      - phase-change.md
      - boiling.md
      - solvers.md
      - composition.md
      - plant-data.md
      - accuracy.md
  - Files and other programs:
      - reports.md
      - files.md
      - tables.md
      - command-line.md
      - csharp.md
      - olga.md
      - neqsim.md
  - Models:
      - models.md
      - closures.md
      - fluid-models.md
      - phase-change-models.md
      - heat-models.md
      - slug-model.md
      - network-model.md
      - validation.md
      - marlim3.md
      - performance.md
      - architecture.md
  - Reference:
      - glossary.md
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
