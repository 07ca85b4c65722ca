#!/bin/sh
# Installs barmap from the clone CLONE, and unpacks the examples into DIR.
set -eu
clone=${1:?usage: install.sh CLONE DIR}
dir=${2:?usage: install.sh CLONE DIR}

go install -C "$clone" ./cmd/barmap
barmap init "$dir"

# This proves the set-up, and fills Go's caches so that the first cell is quick.
barmap report "$dir/notebooks/01-tour.ipynb" -o "$dir/tour.html"
