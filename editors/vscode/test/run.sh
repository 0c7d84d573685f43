#!/usr/bin/env bash
# Lints, type-checks and packages the extension, then tests the package in real VS Code.
# It needs the project's .venv, and installs the rest. Screenshots of failures go to build/vscode/.
set -euo pipefail

cd "$(dirname "${BASH_SOURCE[0]}")/.."
root=$(cd ../.. && pwd)
source test/setup.sh

npm ci --ignore-scripts --no-audit --no-fund --loglevel=error
npm run --silent lint
npm run --silent typecheck
npm run --silent package
npm test
