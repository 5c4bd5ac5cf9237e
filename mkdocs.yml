site_name: percotrace
site_description: Contact tracing on networks
use_directory_urls: false  # The site opens from the disk, with no server.
theme:
  name: material
  font: false  # Nothing is fetched from the web.
  features: [navigation.sections, navigation.footer, content.code.copy]
  palette: {primary: blue grey, accent: deep orange}
extra: {generator: false}
extra_css: [site.css]
plugins:
  - search
markdown_extensions:
  - tables
  - pymdownx.highlight: {pygments_lang_class: true}
  - pymdownx.superfences
  - toc:
      permalink: true
      # Anchors as on GitHub, so that links work in the plain files too.
      slugify: !!python/object/apply:pymdownx.slugs.slugify {kwds: {case: lower}}
validation:
  omitted_files: warn
  unrecognized_links: warn
  anchors: warn
nav:
  - Start: index.md
  - Tutorial: tutorial.md
  - Worked questions:
      - For a planner: questions.md
      - The explorer: explorer.md
      - Plans and uncertainty: uncertainty.md
      - A study of your own: study.md
      - The paper's sweeps, extended: examples.md
      - Published models: literature.md
  - Reference:
      - Glossary: glossary.md
      - The epidemic in days: days.md
      - The paper's model: model.md
      - Parameters and results: parameters.md
      - Diseases: diseases.md
      - Networks: networks.md
      - Network files: network-files.md
      - Config: config.md
      - The command line: command-line.md
      - Commands: commands.md
      - Python: python.md
      - Functions: functions.md
      - Plots: plots.md
      - Tables: tables.md
      - Reproducibility: reproducibility.md
      - Clusters: cluster.md
  - Methods:
      - The theory in days: days-theory.md
      - The theory of the paper's process: exact-theory.md
      - Simulation: simulator.md
      - The simulator in days: days-simulator.md
      - Performance: performance.md
      - Development: development.md
