version: "2"
run:
  tests: true
linters:
  default: standard
  enable:
    - errorlint
    - misspell
    - nilerr
    - unconvert
  exclusions:
    rules:
      # barmap track keeps working, so its own code uses its deprecated names.
      - linters: [staticcheck]
        text: "SA1019: .*(cubical|viz)\\.Tracks? is deprecated"
formatters:
  enable:
    - gofmt
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
