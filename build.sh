#!/usr/bin/env bash
# Builds, runs, tests, lints, measures and packs SymbSk. build.ps1 takes the same verbs.
set -euo pipefail
root=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
export DOTNET_CLI_TELEMETRY_OPTOUT=1 DOTNET_NOLOGO=1 DOTNET_CLI_UI_LANGUAGE=en

if ! command -v dotnet >/dev/null; then
  echo "SymbSk needs the .NET 10 SDK: https://dotnet.microsoft.com/download" >&2
  exit 1
fi

sources() {
  (cd "$root" && find src ./*.props build.sh LICENSE THIRD-PARTY-NOTICES.txt -type f -print0 | sort -z | xargs -0 cksum | cksum)
}

publish() {
  rm -rf "$root/artifacts/app"
  dotnet publish "$root/src/SymbSk.Cli" -c Release -o "$root/artifacts/app" -v quiet "$@" >&2
}

# The analyzers have had their say in lint, and would be half of the time to compile.
native=(--use-current-runtime -p:PublishAot=true -p:RunAnalyzers=false)

# Native code starts twenty times faster, but needs a linker. SYMBSK_JIT=1 does without.
build() {
  local state
  state="$(sources) ${SYMBSK_JIT:-}"
  if [[ -x $root/artifacts/symbsk && $(cat "$root/artifacts/state" 2>/dev/null) == "$state" ]]; then
    return
  fi
  echo "Building artifacts/symbsk ..." >&2
  rm -f "$root/artifacts/symbsk"
  if [[ -z ${SYMBSK_JIT:-} ]] && { command -v clang || command -v gcc; } >/dev/null && publish "${native[@]}"; then
    cp "$root/artifacts/app/SymbSk.Cli" "$root/artifacts/symbsk"
  else
    echo "Building for the .NET runtime instead of native code." >&2
    publish
    cat > "$root/artifacts/symbsk" <<'LAUNCHER'
#!/usr/bin/env bash
exec -a "$0" dotnet "$(dirname "$(readlink -f "$0")")/app/SymbSk.Cli.dll" "$@"
LAUNCHER
    chmod +x "$root/artifacts/symbsk"
  fi
  echo "$state" > "$root/artifacts/state"
}

build_library() {
  dotnet publish "$root/src/SymbSk.Native" -c Release -o "$root/artifacts/library" -v quiet "${native[@]}" >&2
}

# The C library, and the wheel that holds it.
pack_library() {
  local packages=$root/artifacts/packages
  build_library
  cp "$root/artifacts/library/SymbSk.Native.so" "$packages/libsymbsk.so"
  cp "$root/src/SymbSk.Native/symbsk.h" "$packages/"
  if command -v python3 >/dev/null; then
    python3 "$root/python/build_wheel.py" "$root/artifacts/library/SymbSk.Native.so" "$packages"
  else
    echo "No wheel is packed: that needs python3." >&2
  fi
}

run_tests() {
  local status=0 missing=$root/artifacts/missing-tools
  mkdir -p "$root/artifacts"
  : > "$missing"
  SYMBSK_MISSING_LIST=$missing dotnet test "$root/tests/SymbSk.Tests" -c Debug "$@" || status=$?
  if [[ -s $missing ]]; then
    echo "Tests were skipped for lack of: $(sort -u "$missing" | paste -sd ' ' -). .ci/run installs these."
  fi
  return $status
}

verb=${1:-build}
shift || true
case $verb in
  build) build ;;
  run) build && exec "$root/artifacts/symbsk" "$@" ;;
  library) build_library ;;
  test) run_tests "$@" ;;
  lint)
    # The build runs the analyzers and the style rules, which dotnet format would take as long to run again.
    # It starts afresh, since a project that was built without them would count as up to date.
    for folder in src tests; do
      dotnet format whitespace "$root/$folder" --folder --verify-no-changes
    done
    dotnet format style "$root/SymbSk.sln" --diagnostics IMPORTS --verify-no-changes
    dotnet build "$root/SymbSk.sln" -c Debug -v quiet --no-incremental -p:EnforceCodeStyleInBuild=true
    ;;
  bench)
    build
    dotnet run --project "$root/tests/SymbSk.Benchmarks" -c Release -- "$root/artifacts/symbsk" "$@"
    ;;
  pack)
    build
    dotnet pack "$root/SymbSk.sln" -c Release -o "$root/artifacts/packages" -v quiet
    if [[ ! -e $root/artifacts/app/SymbSk.Cli.dll ]]; then
      cp "$root/artifacts/symbsk" "$root/artifacts/packages/"
    fi
    if [[ -e $root/artifacts/app/SymbSk.Cli.dll || $(uname) != Linux ]]; then
      echo "No C library and no wheel are packed: they need Linux and a linker." >&2
    else
      pack_library
    fi
    "$root/artifacts/symbsk" --notices > "$root/artifacts/packages/NOTICES.txt"
    "$root/artifacts/symbsk" --manual > "$root/artifacts/packages/symbsk.1"
    "$root/artifacts/symbsk" --completion > "$root/artifacts/packages/symbsk.bash"
    ls "$root/artifacts/packages"
    ;;
  *)
    echo "usage: ./build.sh [run ARGS | test | lint | bench [ARGS] | library | pack]" >&2
    exit 1
    ;;
esac
