version: "2"

linters:
  default: standard
  enable:
    - bodyclose
    - copyloopvar
    - depguard
    - durationcheck
    - errorlint
    - funlen
    - gocognit
    - gocritic
    - gosec
    - misspell
    - modernize
    - nolintlint
    - revive
    - unconvert
    - unparam
    - usestdlibvars
    - usetesting
  settings:
    depguard:
      rules:
        terraform-stays-in-provider:
          files: ["**/internal/**", "!**/internal/provider/**"]
          deny:
            - pkg: github.com/hashicorp
              desc: only internal/provider imports Terraform's libraries
        simulator-stands-alone:
          files: ["**/internal/simulator/**"]
          deny:
            - pkg: terraform-provider-smartthings
              desc: the simulator shares no code with the client, so that it can disagree with it
    funlen:
      lines: 90
      statements: 50
    gocognit:
      min-complexity: 25
    gosec:
      # Paths, commands and addresses come from the user by design.
      excludes: [G204, G304]
    nolintlint:
      require-explanation: true
      require-specific: true
  exclusions:
    presets: [std-error-handling]

formatters:
  enable: [gofmt, goimports]
  settings:
    goimports:
      local-prefixes: [terraform-provider-smartthings]
