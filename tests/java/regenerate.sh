#!/usr/bin/env bash
# Takes the expected results from a real JDK again. The tests read them, and need no Java.
#
#   valid/NAME.out   what `java` prints, and then the name of the exception if one ends it
#   rejected.javac   for each program in rejected.txt, the line and text of javac's first error
set -euo pipefail
cd "$(dirname "$0")"
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

for source in valid/*.java; do
    name=$(basename "$source" .java)
    javac -d "$work/$name" "$source"
    java -cp "$work/$name" "$name" >"valid/$name.out" 2>"$work/errors" ||
        grep -oE -m1 '[A-Za-z]+Exception:?( |$)' "$work/errors" | tail -n 1 | tr -d ': ' >>"valid/$name.out"
done

mkdir "$work/rejected"
awk -v dir="$work/rejected" '/^=== / { close(file); file = dir "/" $2 ".java"; next } file { print > file }' rejected.txt
for name in $(awk '/^=== / { print $2 }' rejected.txt); do
    if javac -d "$work/classes" "$work/rejected/$name.java" 2>"$work/errors"; then
        echo "javac accepts $name" >&2
        exit 1
    fi
    echo "$name $(sed -nE 's/^.*\.java:([0-9]+): error: /\1 /p' "$work/errors" | head -n 1)"
done >rejected.javac
