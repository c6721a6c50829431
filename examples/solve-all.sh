#!/bin/sh
# Usage: solve-all.sh [FILE...]
# Solves each matrix file (by default, each example) and prints how many subspaces it has.
# A pattern for your own loops: the list is complete only if polydiag exits with 0.

[ $# -gt 0 ] || set -- "$(dirname "$0")"/*/M.txt

subspaces=$(mktemp) || exit
trap 'rm -f "$subspaces"' EXIT
trap 'exit 130' INT
trap 'exit 143' TERM

status=0
for file in "$@"; do
    if polydiag solve --quiet -- "$file" >"$subspaces"; then
        printf '%d\t%s\n' $(($(wc -l <"$subspaces"))) "$file"
    else
        status=1
    fi
done
exit $status
