# usage: sh build-with-cargo.sh SYSROOT MAIN BINARY
# Builds the binary of a Cargo project whose source is MAIN. It fails silently if Cargo is missing, or knows no such binary.
cargo=$1/bin/cargo main=$2 binary=$3
[ -x "$cargo" ] || exit 1

# An empty home has no downloaded crates, so the result does not depend on what this machine has fetched.
export RUSTC="$1/bin/rustc" CARGO_HOME="$main.cargo" CARGO_TARGET_DIR="$main.cargo/target"
export RUSTFLAGS='--cfg=ONLINE_JUDGE --cfg=EVAL -Awarnings'

targets=$("$cargo" metadata --quiet --offline --no-deps --format-version 1) || exit
name=$(printf '%s' "$targets" | tr '{' '\n' | grep -F '"kind":["bin"]' | grep -F "\"src_path\":\"$main\"" |
  sed 's/.*"name":"\([^"]*\)".*/\1/' | head -n 1)
[ -n "$name" ] || exit 1

"$cargo" build --quiet --offline --release --bin="$name" && cp "$CARGO_TARGET_DIR/release/$name" "$binary"
