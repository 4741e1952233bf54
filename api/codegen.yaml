package: api
output: api.gen.go
generate:
  models: true
  chi-server: true
  strict-server: true
  client: true
compatibility:
  always-prefix-enum-values: true
output-options:
  skip-prune: true
  name-normalizer: ToCamelCaseWithInitialisms
  additional-initialisms: [PRD, APRD, CPU, CSV, XLSX, SVG, PTM]
  prefer-skip-optional-pointer-on-container-types: true
  exclude-schemas: [Moment]
  overlay: {path: overlay.yaml}
