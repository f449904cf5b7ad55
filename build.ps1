#!/usr/bin/env pwsh
# Builds, runs, tests, lints, measures and packs SymbSk. build.sh takes the same verbs.
$ErrorActionPreference = 'Stop'
$env:DOTNET_CLI_TELEMETRY_OPTOUT = $env:DOTNET_NOLOGO = '1'
$artifacts = Join-Path $PSScriptRoot 'artifacts'
$app = Join-Path $artifacts 'app'
$solution = Join-Path $PSScriptRoot 'SymbSk.sln'
$onWindows = $env:OS -eq 'Windows_NT'
$suffix = if ($onWindows) { '.exe' } else { '' }

# The analyzers have had their say in lint, and would be half of the time to compile.
$native = '--use-current-runtime', '-p:PublishAot=true', '-p:RunAnalyzers=false'

function Invoke-Dotnet {
    & dotnet @args
    if ($LASTEXITCODE -ne 0) { exit $LASTEXITCODE }
}

function Get-Executable {
    "symbsk$suffix", 'symbsk.cmd' | ForEach-Object { Join-Path $artifacts $_ } | Where-Object { Test-Path $_ } | Select-Object -First 1
}

function Publish-App {
    if (Test-Path $app) { Remove-Item $app -Recurse }
    & dotnet publish (Join-Path $PSScriptRoot 'src/SymbSk.Cli') -c Release -o $app -v quiet @args | ForEach-Object { [Console]::Error.WriteLine($_) }
    $LASTEXITCODE -eq 0
}

# Native code starts twenty times faster, but needs a linker. SYMBSK_JIT=1 does without.
function Build-App {
    $inputs = @(Get-ChildItem (Join-Path $PSScriptRoot 'src') -Recurse -File) + @(Get-ChildItem $PSScriptRoot -Filter '*.props') + @(Get-Item $PSCommandPath)
    $state = "$(($inputs | Sort-Object FullName | Get-FileHash).Hash -join '') $env:SYMBSK_JIT"
    $stateFile = Join-Path $artifacts 'state'
    if ((Get-Executable) -and (Test-Path $stateFile) -and (Get-Content $stateFile) -eq $state) { return }

    [Console]::Error.WriteLine('Building artifacts/symbsk ...')
    while (Get-Executable) { Remove-Item (Get-Executable) }
    $mayLink = $onWindows -or (Get-Command clang, gcc -ErrorAction SilentlyContinue)
    if (-not $env:SYMBSK_JIT -and $mayLink -and (Publish-App @native)) {
        Copy-Item (Join-Path $app "SymbSk.Cli$suffix") (Join-Path $artifacts "symbsk$suffix")
    }
    else {
        [Console]::Error.WriteLine('Building for the .NET runtime instead of native code.')
        if (-not (Publish-App)) { exit 1 }
        if ($onWindows) {
            Set-Content (Join-Path $artifacts 'symbsk.cmd') '@dotnet "%~dp0app\SymbSk.Cli.dll" %*'
        }
        else {
            Set-Content (Join-Path $artifacts 'symbsk') '#!/usr/bin/env bash', 'exec -a "$0" dotnet "$(dirname "$(readlink -f "$0")")/app/SymbSk.Cli.dll" "$@"'
            chmod +x (Join-Path $artifacts 'symbsk')
        }
    }
    Set-Content $stateFile $state
}

function Build-Library {
    Invoke-Dotnet publish (Join-Path $PSScriptRoot 'src/SymbSk.Native') -c Release -o (Join-Path $artifacts 'library') -v quiet @native
}

# The C library, and the wheel that holds it.
function Publish-Library($packages) {
    $library = Join-Path $artifacts 'library/SymbSk.Native.so'
    Build-Library
    Copy-Item $library (Join-Path $packages 'libsymbsk.so')
    Copy-Item (Join-Path $PSScriptRoot 'src/SymbSk.Native/symbsk.h') $packages
    if (-not (Get-Command python3 -ErrorAction SilentlyContinue)) {
        [Console]::Error.WriteLine('No wheel is packed: that needs python3.')
        return
    }
    & python3 (Join-Path $PSScriptRoot 'python/build_wheel.py') $library $packages
    if ($LASTEXITCODE -ne 0) { exit $LASTEXITCODE }
}

$verb = if ($args.Count -gt 0) { $args[0] } else { 'build' }
$rest = @($args | Select-Object -Skip 1)
switch ($verb) {
    'build' { Build-App }
    'run' {
        Build-App
        & (Get-Executable) @rest
        exit $LASTEXITCODE
    }
    'library' { Build-Library }
    'test' {
        $env:SYMBSK_MISSING_LIST = (New-Item (Join-Path $artifacts 'missing-tools') -Force).FullName
        Invoke-Dotnet test (Join-Path $PSScriptRoot 'tests/SymbSk.Tests') -c Debug @rest
        $missing = Get-Content $env:SYMBSK_MISSING_LIST | Sort-Object -Unique
        if ($missing) { "Tests were skipped for lack of: $missing. .ci/run installs these." }
    }
    'lint' {
        # The build runs the analyzers and the style rules, which dotnet format would take as long to run again.
        foreach ($folder in 'src', 'tests') { Invoke-Dotnet format whitespace (Join-Path $PSScriptRoot $folder) --folder --verify-no-changes }
        Invoke-Dotnet format style $solution --diagnostics IMPORTS --verify-no-changes
        Invoke-Dotnet build $solution -c Debug -v quiet '-p:EnforceCodeStyleInBuild=true'
    }
    'bench' {
        Build-App
        Invoke-Dotnet run --project (Join-Path $PSScriptRoot 'tests/SymbSk.Benchmarks') -c Release '--' (Get-Executable) @rest
    }
    'pack' {
        Build-App
        $packages = Join-Path $artifacts 'packages'
        Invoke-Dotnet pack $solution -c Release -o $packages -v quiet
        $isNative = -not (Test-Path (Join-Path $app 'SymbSk.Cli.dll'))
        if ($isNative) { Copy-Item (Get-Executable) $packages }
        if ($isNative -and $IsLinux) { Publish-Library $packages }
        else { [Console]::Error.WriteLine('No C library and no wheel are packed: they need Linux and a linker.') }
        & (Get-Executable) --notices | Set-Content (Join-Path $packages 'NOTICES.txt')
        & (Get-Executable) --manual | Set-Content (Join-Path $packages 'symbsk.1')
        & (Get-Executable) --completion | Set-Content (Join-Path $packages 'symbsk.bash')
        (Get-ChildItem $packages).Name
    }
    default {
        [Console]::Error.WriteLine('usage: ./build.ps1 [run ARGS | test | lint | bench [ARGS] | library | pack]')
        exit 1
    }
}
