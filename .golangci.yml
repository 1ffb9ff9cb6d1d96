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
      # G101 takes every name with "token" in it for a secret. The others object
      # to paths and commands that come from the user, as they do by design.
      excludes: [G101, G204, G304, G702, G703]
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
