#!/usr/bin/env bash
# Builds the release archives in dist/. Run it through `make dist`, which sets BUILD.
set -euo pipefail
cd "$(dirname "$0")/.."

version=$(git describe --tags --always --dirty 2>/dev/null || echo unversioned)
rm -rf dist
mkdir dist
for platform in linux/amd64 linux/arm64 darwin/amd64 darwin/arm64; do
	name=runbench-$version-${platform/\//-}
	GOOS=${platform%/*} GOARCH=${platform#*/} $BUILD -trimpath -o "dist/$name/runbench" ./cmd/runbench
	cp -R README.md docs "dist/$name"
	tar -C dist -czf "dist/$name.tar.gz" "$name"
	rm -r "dist/$name"
	echo "dist/$name.tar.gz"
done
