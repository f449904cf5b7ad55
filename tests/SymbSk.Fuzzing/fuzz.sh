#!/usr/bin/env bash
# Fuzzes each reader, and the checker behind it, from the project's own files. Needs Debian's afl++.
# usage: [JOBS=N] fuzz.sh SECONDS [FORMAT ...]      Findings go to artifacts/fuzz/FORMAT/default/{crashes,hangs}.
set -euo pipefail
cd "$(dirname "$0")/../.."
seconds=$1
shift
formats=${*:-qdimacs dqdimacs qcir aag aig blif dddmp sklog qrp bqrp qir qrat skref evidence game}
work=artifacts/fuzz
formula=tests/SymbSk.Tests/Stored/1/false.qdimacs

./build.sh
[[ -x artifacts/tools/sharpfuzz ]] || dotnet tool install SharpFuzz.CommandLine --version 2.3.0 --tool-path artifacts/tools
rm -rf $work
dotnet publish tests/SymbSk.Fuzzing -c Debug -o $work/bin -v quiet
for assembly in Core Checking Recovery Bdd Games; do
  DOTNET_ROLL_FORWARD=Major artifacts/tools/sharpfuzz $work/bin/SymbSk.$assembly.dll
done

fuzz() {
  local format=$1 seeds subject
  seeds=$work/seeds/$format
  mkdir -p "$seeds"
  subject=("$formula")
  case $format in
    qdimacs | dqdimacs | qcir) find data -name "*.$format" -size -2 -exec cp {} "$seeds" \; && subject=() ;;
    game) cp data/games/* "$seeds" && subject=(game) ;;
    sklog) artifacts/symbsk $formula --engine symbolic --log "$seeds/seed" || true ;;
    skref) cp tests/SymbSk.Tests/Stored/refutation-1/*.skref "$seeds" && subject=(tests/SymbSk.Tests/Stored/refutation-1/false.dqdimacs) ;;
    evidence) cp tests/SymbSk.Tests/Stored/evidence-1/false.qdimacs-* "$seeds" ;;
    qr* | bqrp | qir) artifacts/symbsk $formula --proof "$seeds/seed.$format" || true ;;
    *) artifacts/symbsk $formula --certificate "$seeds/seed.$format" || true ;;
  esac >/dev/null
  AFL_SKIP_BIN_CHECK=1 AFL_SKIP_CPUFREQ=1 AFL_NO_UI=1 AFL_NO_AFFINITY=1 AFL_I_DONT_CARE_ABOUT_MISSING_CRASHES=1 \
    afl-fuzz -i "$seeds" -o "$work/$format" -V "$seconds" -t 10000 -m none -- dotnet $work/bin/SymbSk.Fuzzing.dll "${subject[@]}" >"$work/$format.log"
  echo "$format: $(grep -E '^(execs_done|saved_crashes|saved_hangs)' "$work/$format/default/fuzzer_stats" | tr -s ' \n' ' ')"
}

for format in $formats; do
  while (($(jobs -r | wc -l) >= ${JOBS:-1})); do
    wait -n
  done
  fuzz "$format" &
done
wait
