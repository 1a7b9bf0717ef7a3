version: "2"

linters:
  default: standard
  enable:
    [
      bodyclose,
      depguard,
      errorlint,
      gocritic,
      gosec,
      nolintlint,
      revive,
      rowserrcheck,
      unconvert,
      unparam,
      usestdlibvars,
    ]
  settings:
    errcheck:
      exclude-functions: [fmt.Fprint, fmt.Fprintf, fmt.Fprintln, crypto/rand.Read]
    gosec:
      # Unchecked errors are errcheck's business. The taint rules flag every flag and every reply.
      excludes: [G104, G304, G702, G703, G704, G705, G706]
    # Which of our packages each may import. Helpers under internal/ are open to the layers that do I/O.
    depguard:
      rules:
        bottom:
          files: ["**/audit/*.go", "**/migrations/*.go", "**/static/*.go", "!$test"]
          deny:
            &ours [
              { pkg: github.com/recalled/recalled, desc: against the dependency rule in docs/architecture.md },
            ]
        proof:
          files: ["**/proof/*.go", "!$test"]
          list-mode: lax
          deny: *ours
          allow: [github.com/recalled/recalled/audit]
        db:
          files: ["**/db/*.go", "!$test"]
          list-mode: lax
          deny: *ours
          allow: [github.com/recalled/recalled/audit, github.com/recalled/recalled/migrations]
        ledger:
          files: ["**/ledger/*.go", "!$test"]
          list-mode: lax
          deny: *ours
          allow:
            - github.com/recalled/recalled/audit
            - github.com/recalled/recalled/db
            - github.com/recalled/recalled/internal/ids
            - github.com/recalled/recalled/internal/keyring
            - github.com/recalled/recalled/proof
        domain:
          files: ["**/account/*.go", "**/deliver/*.go", "!$test"]
          list-mode: lax
          deny: *ours
          allow:
            - github.com/recalled/recalled/audit
            - github.com/recalled/recalled/db
            - github.com/recalled/recalled/internal
            - github.com/recalled/recalled/ledger
        api:
          files: ["**/api/*.go", "**/api/mcp/*.go", "!$test"]
          list-mode: lax
          deny: *ours
          allow:
            - github.com/recalled/recalled/account
            - github.com/recalled/recalled/api/mcp
            - github.com/recalled/recalled/audit
            - github.com/recalled/recalled/docs
            - github.com/recalled/recalled/internal
            - github.com/recalled/recalled/ledger
            - github.com/recalled/recalled/proof
        web:
          files: ["**/web/*.go", "!$test"]
          list-mode: lax
          deny: *ours
          allow:
            - github.com/recalled/recalled/account
            - github.com/recalled/recalled/audit
            - github.com/recalled/recalled/deliver
            - github.com/recalled/recalled/docs
            - github.com/recalled/recalled/internal
            - github.com/recalled/recalled/ledger
            - github.com/recalled/recalled/proof
            - github.com/recalled/recalled/static
            - github.com/recalled/recalled/views
        views:
          files: ["**/views/*.go", "!$test"]
          deny:
            - { pkg: github.com/recalled/recalled/api, desc: views take plain data }
            - { pkg: github.com/recalled/recalled/db, desc: views take plain data }
            - { pkg: github.com/recalled/recalled/web, desc: views take plain data }
        client:
          files: ["**/client/*.go", "!$test"]
          list-mode: lax
          deny: *ours
          allow: [github.com/recalled/recalled/audit, github.com/recalled/recalled/proof]
  exclusions:
    presets: [std-error-handling]
    rules:
      # Tests run programs, build SQL and draw seeded random numbers on purpose.
      - { path: "_test\\.go|internal/testenv|internal/bench", linters: [gosec] }

formatters:
  enable: [gofmt, goimports]
  settings:
    goimports:
      local-prefixes: [github.com/recalled/recalled]
