.DEFAULT_GOAL := help
.PHONY: help build run test soak fuzz bench dist lint generate check-generated

PACKAGES ?= ./...
FUZZTIME ?= 1m
VERSION ?= $(shell git describe --tags --always --dirty)
# SQLite here is machine-translated C with memory of its own, where checking pointers and races only costs time.
RACE := -race -gcflags='modernc.org/...=-d=checkptr=0' -gcflags='modernc.org/sqlite/lib=-race=false'
WITH_POSTGRES := go run ./internal/testenv/postgres/with

help: ## List the targets
	@awk -F':.*## ' '/^[a-z-]+:.*## / { printf "  make %-16s %s\n", $$1, $$2 }' $(MAKEFILE_LIST)

build: ## Build bin/recalled
	go build -o bin/recalled ./cmd/recalled

run: build ## Start the server; ARGS are passed on to "recalled serve"
	@exec bin/recalled serve $(ARGS)

# Vet runs in "make lint".
test: build node_modules ## Run every test on both databases; PACKAGES and ARGS narrow it
	$(WITH_POSTGRES) go test $(RACE) -vet=off -count=1 -parallel=4 $(PACKAGES) $(ARGS)

soak: build node_modules ## Run the long forms of the fault tests
	RECALLED_SOAK=1 $(WITH_POSTGRES) go test -count=1 -timeout=30m -v -run Fault ./e2e

fuzz: ## Run each fuzz target for FUZZTIME
	@git grep -oE '^func Fuzz[A-Za-z]+' -- '*_test.go' | while IFS=': ' read -r file _ name; do \
		go test -run '^$$' -fuzz "^$$name$$" -fuzztime $(FUZZTIME) -fuzzminimizetime 2s "./$$(dirname $$file)" || exit 1; done

bench: build ## Measure the server on both databases; ARGS=-events=10000000 for the full size
	go run ./internal/bench $(ARGS)

dist: node_modules ## Build the release archives into dist/; VERSION names them
	go -C tools run ./dist -version=$(VERSION) $(ARGS)

lint: .tools/golangci-lint node_modules ## Run the linters and the type checker
	.tools/golangci-lint run
	npx biome ci --error-on-warnings
	npx tsc

generate: .tools/templ node_modules ## Rebuild the generated files, which are committed
	.tools/templ generate -log-level warn
	go generate ./...

check-generated: ## Fail if a generated file, or go.mod, is out of date
	@before=$$($(FINGERPRINT)) && $(MAKE) --no-print-directory generate && test "$$before" = "$$($(FINGERPRINT))" \
		|| { git status --short; echo 'Generated files were out of date; commit the result of "make generate".'; exit 1; }
	go mod tidy -diff

FINGERPRINT := { git status --porcelain; git diff; } | cksum

node_modules: package-lock.json
	npm ci
	@touch $@

.tools/golangci-lint: tools/go.sum
	go -C tools build -o ../$@ github.com/golangci/golangci-lint/v2/cmd/golangci-lint
	@touch $@

.tools/templ: tools/go.sum
	go -C tools build -o ../$@ github.com/a-h/templ/cmd/templ
	@touch $@
