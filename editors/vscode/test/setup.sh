#!/usr/bin/env bash
# Sourced by run.sh. Installs Chromium and VS Code (the npm package code-server) once, and exports
# where they are. Only Chromium, when it is missing, is installed outside the cache.

code_server_version=4.139.1

code_home=$GIG_TEST_CACHE/code-server-$code_server_version

install_code_server() {
  local flags=(--ignore-scripts --omit=dev --no-audit --no-fund --loglevel=error)
  rm -rf "$code_home"
  mkdir -p "$code_home"
  echo '{"private": true}' >"$code_home/package.json"
  (cd "$code_home" && npm install "${flags[@]}" "code-server@$code_server_version")
  for part in lib/vscode lib/vscode/extensions; do
    (cd "$code_home/node_modules/code-server/$part" && npm install "${flags[@]}")
  done
  touch "$code_home/.installed"
}

find_chromium() {
  command -v "${GIG_TEST_CHROMIUM:-chromium}" || command -v chromium-browser || command -v google-chrome
}

install_chromium() {
  if ! command -v apt-get >/dev/null; then
    echo "The tests need Chromium: put it on PATH, or set GIG_TEST_CHROMIUM to its executable." >&2
    exit 2
  fi
  local as_root=()
  [ "$(id -u)" = 0 ] || as_root=(sudo)
  "${as_root[@]}" apt-get update -qq
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq chromium fonts-dejavu-core
}

[ -e "$code_home/.installed" ] || install_code_server
find_chromium >/dev/null || install_chromium

GIG_TEST_CHROMIUM=$(find_chromium)
export GIG_TEST_CHROMIUM
export GIG_TEST_CODE_SERVER=$code_home/node_modules/code-server/out/node/entry.js
export GIG_TEST_SERVER=$root/.venv/bin/gig-lsp
