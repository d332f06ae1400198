PIFIX := target/release/pifix
DECIMALS ?= 1000000
PEERS ?= flint,pari,cln,mpfr,one-thread,avx2

.PHONY: run test slow-test lint proof bench build prerequisites

# The three jobs: prove the theorem, check the kernels, compute.
run: build
	$(PIFIX) verify 1..100
	$(PIFIX) generate --check
	$(PIFIX) compute $(DECIMALS) -o pi.txt

test: prerequisites
	cargo test --locked

# Ten million digits, the longest transforms, and generated code built outside this folder.
slow-test: build
	@command -v pdflatex >/dev/null || .ci/install 'to compile a derivation' texlive-latex-base
	cargo test --locked --lib --tests -- --ignored
	tests/standalone.sh $(PIFIX)

lint: prerequisites
	cargo fmt --check
	cargo clippy --locked --all-targets -- -D warnings
	cargo clippy --locked --all-targets --features internals -- -D warnings
	cargo clippy --locked --no-default-features -- -D warnings
	RUSTDOCFLAGS='-D warnings' cargo doc --locked --no-deps

proof: build
	@test -d "$$(coqc -where 2>/dev/null)/user-contrib/Coquelicot" \
	    || .ci/install 'to check the proofs' coq libcoq-coquelicot
	paper-check/coq/check $(PIFIX)

bench: build
	benches/peers/setup
	benches/race 1e6 --runs 11 --peers $(PEERS)
	benches/race 1e7 --peers $(PEERS)
	benches/race 1e8 --peers flint

build: prerequisites
	cargo build --locked --release

prerequisites:
	@command -v cargo >/dev/null || { echo 'Missing: Rust. See https://rustup.rs' >&2; exit 1; }
	@command -v m4 >/dev/null || .ci/install "GMP's build needs it" m4
