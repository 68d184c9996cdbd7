#!/bin/sh
# Builds both programs as they are and fenced, and runs them. Needs an x86-64 machine with two free cores.
# CC names the compiler.
set -eu
here=$(dirname "$0")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

for name in store-buffering dekker; do
  ${CC:-cc} -O2 -S "$here/$name.c" -o "$work/native.s"
  node "$here/../../dist/cli/main.js" fence "$work/native.s" --as sc --on x86 -o "$work/fenced.s"
  ${CC:-cc} -pthread "$work/native.s" -o "$work/native"
  ${CC:-cc} -pthread "$work/fenced.s" -o "$work/fenced"
  printf '%s, native: ' "$name"
  "$work/native" "$@" || true
  printf '%s, fenced: ' "$name"
  "$work/fenced" "$@"
done
