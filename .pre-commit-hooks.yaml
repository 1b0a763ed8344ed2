# pngcert takes the files together and uses every core, so pre-commit needn't split them.
- id: pngcert-check
  name: check PNG files
  entry: pngcert check
  language: python
  types: [file]
  files: '(?i)\.a?png$'
  require_serial: true

- id: pngcert-repair
  name: repair PNG files
  entry: pngcert repair --in-place
  language: python
  types: [file]
  files: '(?i)\.a?png$'
  require_serial: true
