site_name: treepart
site_description: Split trees and forests into groups of given sizes, with the fewest cuts
use_directory_urls: false # so that the site also opens from a disk

theme:
  name: readthedocs
  highlightjs: false # it would be fetched from another host

validation:
  omitted_files: warn
  unrecognized_links: warn
  anchors: warn

nav:
  - Quick start: index.md
  - Guide:
      - Recipes: recipes.md
      - Requests and statuses: requests.md
      - Formats: formats.md
      - Output: output.md
      - Batches and clusters: batches.md
      - Limits: limits.md
  - Reference:
      - Commands: commands.md
      - Python: python.md
      - Results: results.md
  - How it works:
      - Methods: methods.md
      - The price bound: bound.md
      - Exact search: exact.md
      - The paper: theory.md
  - Project:
      - Benchmarks: benchmarks.md
      - Contributing: contributing.md
