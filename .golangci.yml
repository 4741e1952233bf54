version: "2"
linters:
  default: standard
  enable:
    - asasalint
    - bidichk
    - copyloopvar
    - errorlint
    - exptostd
    - fatcontext
    - gocheckcompilerdirectives
    - gocognit
    - gocritic
    - godot
    - intrange
    - lll
    - makezero
    - mirror
    - modernize
    - nilerr
    - nilnesserr
    - nolintlint
    - nosprintfhostport
    - predeclared
    - reassign
    - revive
    - sloglint
    - unconvert
    - unparam
    - usestdlibvars
    - usetesting
    - wastedassign
    - whitespace
  settings:
    gocognit: {min-complexity: 35}
    lll: {line-length: 120, tab-width: 1}
    modernize: {disable: [stringsbuilder]}
    usetesting: {os-mkdir-temp: false}
    nolintlint: {require-explanation: true, require-specific: true}
  exclusions:
    rules:
      # A struct tag cannot be broken.
      - {linters: [lll], source: 'help:"'}
formatters:
  enable: [gofmt]
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
