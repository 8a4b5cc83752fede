site_name: TwoFluid
site_description: Steady and transient flow of gas, oil and water in pipelines, risers and wells
use_directory_urls: false
theme:
  name: readthedocs
markdown_extensions:
  - admonition
  - toc:
      permalink: true
