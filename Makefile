PYTHON ?= python3
COQC ?= coqc
BIN := .venv/bin

.PHONY: run test lint bench soak proof clean

run: .venv/installed
	$(BIN)/unbordered find --text abaababa --runs 'a^1000000000000 b a^5'

test: .venv/installed-dev
	$(BIN)/pytest -q -n 2

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

bench: .venv/installed-dev
	$(BIN)/python -m benchmarks $(ARGS)

soak: .venv/installed-dev
	$(BIN)/python -m benchmarks.soak

# Coq runs in build/proofs, where it leaves its caches.
COMPILE_PROOF = cd build/proofs && $(COQC) -q -noglob -Q . Unbordered

proof:
	@command -v $(firstword $(COQC)) >/dev/null || { \
		echo "make proof needs Coq 8.16, but $(COQC) was not found. On Debian: apt install coq" >&2; \
		exit 1; }
	rm -rf build/proofs && mkdir -p build/proofs
	$(COMPILE_PROOF) -o Successor.vo ../../proofs/Successor.v
	$(COMPILE_PROOF) -o SuccessorProof.vo ../../proofs/SuccessorProof.v
	$(COMPILE_PROOF) -o Audit.vo ../../proofs/Audit.v >assumptions
	@test "$$(cat build/proofs/assumptions)" = "Closed under the global context" || { \
		echo "The proof is incomplete. It assumes:" >&2; cat build/proofs/assumptions >&2; exit 1; }
	@echo "Both theorems are proven, with no assumptions."

clean:
	rm -rf .venv build dist

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit("Python 3.11 or later is needed: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --editable .
	touch $@

.venv/installed-dev: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --editable '.[dev]'
	touch $@ .venv/installed
