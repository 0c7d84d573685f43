#!/usr/bin/env bash
# Lints, type-checks and packages the extension, then tests the package in real VS Code.
# `make test-vscode` gives it Node, the npm packages and dist/. Screenshots of failures go to build/vscode/.
set -euo pipefail

cd "$(dirname "${BASH_SOURCE[0]}")/.."
root=$(cd ../.. && pwd)
source test/setup.sh

npm run --silent lint
npm run --silent typecheck
npm run --silent package
npm test
