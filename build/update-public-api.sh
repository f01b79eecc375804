#!/usr/bin/env bash
# Rewrites the PublicAPI files of each library under src/ from its source. Review the diff: a line that goes breaks users.
set -euo pipefail
cd "$(dirname "$0")/.."
export LC_ALL=C DOTNET_CLI_UI_LANGUAGE=en MSBUILDTERMINALLOGGER=off

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

with_header() { echo '#nullable enable'; cat; }

for project in $(grep -L '<PackAsTool>' src/*/*.csproj); do
  folder=$(dirname "$project")
  name=$(basename "$project")

  # With no API on record, the analyzer names every public symbol. Writing the blanks anew makes the compiler run.
  with_header </dev/null | tee "$work/PublicAPI.Shipped.txt" >"$work/PublicAPI.Unshipped.txt"
  dotnet build "$project" -p:TreatWarningsAsErrors=false -p:EnableNETAnalyzers=false -p:BlankApiProject="$name" -p:BlankApiFolder="$work" >"$work/log" ||
    { grep ': error ' "$work/log" | sort -u; exit 1; }

  frameworks=$(dotnet msbuild "$project" -getProperty:TargetFrameworks | tr ';' ' ')
  for framework in $frameworks; do
    sed -nE "s/.*warning RS0016: Symbol '(.*)' is not part of .*$name::TargetFramework=$framework\]$/\1/p" "$work/log" | sort -u >"$work/$framework.api"
    [ -s "$work/$framework.api" ] || { echo "The build of $name named no public API for $framework." >&2; exit 1; }
  done

  sort "$work"/*.api | uniq -c | sed -nE "s/^ *$(wc -w <<<"$frameworks" | tr -d ' ') //p" >"$work/common"
  with_header <"$work/common" >"$folder/PublicAPI.Shipped.txt"
  with_header </dev/null >"$folder/PublicAPI.Unshipped.txt"
  rm -rf "$folder/PublicAPI"
  for framework in $frameworks; do
    if extra=$(comm -23 "$work/$framework.api" "$work/common" | grep .); then
      mkdir -p "$folder/PublicAPI/$framework"
      with_header <<<"$extra" >"$folder/PublicAPI/$framework/PublicAPI.Shipped.txt"
    fi
  done

  rm "$work"/*.api
  echo "$folder: $(wc -l <"$work/common") symbols on every framework"
done
