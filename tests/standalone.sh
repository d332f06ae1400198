#!/usr/bin/env bash
# Uses what `pifix generate` writes as a stranger would: outside the checkout, for orders that are
# not checked in. It formats, lints, tests and runs a whole crate, some lone kernels and
# the build.rs of the library's documentation.
set -euo pipefail

fail() { echo "standalone: $1" >&2; exit "${2:-1}"; }

(($# == 1)) && [[ -x $1 ]] || fail "usage: tests/standalone.sh PIFIX, the path of the pifix binary" 2
pifix=$(CDPATH='' cd -- "$(dirname -- "$1")" && pwd)/$(basename -- "$1")
root=$(CDPATH='' cd -- "$(dirname -- "$0")/.." && pwd)

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
export CARGO_TARGET_DIR=${STANDALONE_TARGET_DIR:-$scratch/target}
# The tests here are small, so they compile for longer than they run.
export CARGO_PROFILE_DEV_OPT_LEVEL=0 CARGO_PROFILE_DEV_DEBUG=false

lint() {
    cargo fmt --check
    cargo clippy --quiet --all-targets -- -D warnings
}

whole_crate() {
    local folder="$scratch/l'été de \"pi\"" count
    "$pifix" generate 37 --crate "$folder"
    cd "$folder"
    ! grep -rnF "$root/" . || fail "the crate names the checkout"
    # The versions that pifix is tested with, whose GMP is already in gmp-mpfr-sys's cache.
    cp "$root/Cargo.lock" .
    lint
    cargo test --quiet --lib
    for count in 0 1 1000000; do
        cargo run --quiet --release -- "$count" >"$scratch/found"
        "$pifix" compute "$count" --quiet | cmp - "$scratch/found" || fail "the crate's $count decimals differ"
    done
    ! cargo run --quiet --release -- 1.5 2>"$scratch/log" || fail "the crate took 1.5 for a count"
    grep -q 'cannot be a fraction' "$scratch/log" || fail "the crate did not say why 1.5 is no count"

    sed -i.old 's/\[(1, s), /[(2, s), /' src/kernel/generated.rs
    ! cargo test --quiet --lib polynomial >"$scratch/log" 2>&1 || fail "an altered kernel passed"
    grep -q 'assertion failed: gives_the_series' "$scratch/log" || fail "$(cat "$scratch/log")"
    echo "standalone: the crate for P = 37 is clean, proves its kernel, and prints pifix's digits"
}

lone_kernels() {
    mkdir -p "$scratch/lone/src"
    cd "$scratch/lone"
    cp "$root/Cargo.lock" .
    cat >Cargo.toml <<MANIFEST
[package]
name = "lone"
version = "0.1.0"
edition = "2021"

[workspace]

# Only rug is used. The other line picks the build of GMP that is already there.
[dependencies]
rug = { version = "1", default-features = false, features = ["float"] }
$(grep '^gmp-mpfr-sys ' "$root/Cargo.toml")

[build-dependencies]
pifix = { path = "../pifix", default-features = false }
MANIFEST
    ln -s "$root" ../pifix
    sed -n '/^\/\/\/ ```no_run/,/^\/\/\/ ```$/{/```/d;s|^/// \{0,1\}||p;}' "$root/src/codegen/mod.rs" >build.rs
    "$pifix" generate 1,100,1024 --out src
    "$pifix" generate 9 >src/p9.rs
    cat >src/main.rs <<'MAIN'
mod p1;
mod p100;
mod p1024;
mod p9;
mod p37 {
    include!(concat!(env!("OUT_DIR"), "/p37.rs"));
}

use rug::{float::Constant, Float};

/// From 2^-20 off pi, a step of order n lands at the error constant times 2^(-20 n). For these
/// orders that constant is between 2^-18 and 2^-2.
fn check(order: i32, step: fn(&Float, &Float) -> Float) {
    let pi = Float::with_val(50_000, Constant::Pi);
    let x = pi.clone() + 0.5f64.powi(20);
    let error = step(&x, &x.clone().sin()) - pi;
    let constant = error << (20 * order);
    assert!(constant > 0.5f64.powi(18) && constant < 0.25, "{order}");
}

fn main() {
    check(3, p1::step);
    check(19, p9::step);
    check(75, p37::step);
    check(201, p100::step);
    check(2049, p1024::step);
}
MAIN
    lint
    cargo run --quiet
    echo "standalone: lone kernels for P = 1, 9, 100 and 1024, and a build.rs for 37, are clean and have their order"
}

layout() {
    "$pifix" generate 1..80,333,1024 --out "$scratch/many"
    "$pifix" generate 1..12,100 --bare --out "$scratch/bare"
    rustfmt --check --edition 2024 "$scratch"/many/*.rs "$scratch/bare/mod.rs"
    echo "standalone: rustfmt leaves the kernels as they are"
}

layout
whole_crate
lone_kernels
