name: Windows

on:
  push:
    branches: [main]
  workflow_dispatch:

jobs:
  build:
    runs-on: windows-2022
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - name: Test
        run: python packaging/bootstrap.py test
      - name: Build the folder and run its self-test
        run: python packaging/build.py
      - name: Build the installer
        run: |
          $version = python -c "import engine; print(engine.VERSION)"
          & "${env:ProgramFiles(x86)}\Inno Setup 6\ISCC.exe" "/DVersion=$version" packaging\installer.iss
      - name: Install it and smoke-test it
        run: |
          $folder = "$env:RUNNER_TEMP\TunnelRisk"
          Start-Process (Get-Item dist\*-setup.exe).FullName "/VERYSILENT /CURRENTUSER /DIR=$folder" -Wait
          & "$folder\tunnelrisk.exe" selftest
          if ($LASTEXITCODE) { exit 1 }
          python packaging\daily_job.py "$env:RUNNER_TEMP\site" "$folder\tunnelrisk.exe"
          if ($LASTEXITCODE) { exit 1 }
          Start-Process "$folder\examples\zh\tunnel.trisk"
          Start-Sleep 20
          $window = Get-Process tunnelrisk-window
          if ($window.MainWindowTitle -notlike "tunnel.trisk*") { exit 1 }
          Stop-Process $window
      - uses: actions/upload-artifact@v4
        with:
          name: TunnelRisk-windows
          path: dist
