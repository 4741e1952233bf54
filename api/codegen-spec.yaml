# The document that is served has no overlay.
package: api
output: spec.gen.go
generate:
  embedded-spec: true
output-options:
  skip-prune: true
