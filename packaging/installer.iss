; The Windows installer, for Inno Setup 6. After packaging/build.py: iscc /DVersion=0.1.0 packaging\installer.iss

[Setup]
AppId=TunnelRisk
AppName=TunnelRisk
AppVersion={#Version}
DefaultDirName={autopf}\TunnelRisk
DisableProgramGroupPage=yes
; Site laptops seldom give their users an administrator's rights.
PrivilegesRequired=lowest
PrivilegesRequiredOverridesAllowed=dialog
ArchitecturesAllowed=x64compatible
ArchitecturesInstallIn64BitMode=x64compatible
ChangesAssociations=yes
UninstallDisplayIcon={app}\tunnelrisk-window.exe
OutputDir=..\dist
OutputBaseFilename=TunnelRisk-{#Version}-setup
SolidCompression=yes

[InstallDelete]
Type: filesandordirs; Name: "{app}\_internal"

[Files]
Source: "..\dist\TunnelRisk\*"; DestDir: "{app}"; Flags: recursesubdirs ignoreversion

[Icons]
Name: "{autoprograms}\TunnelRisk"; Filename: "{app}\tunnelrisk-window.exe"
Name: "{autodesktop}\TunnelRisk"; Filename: "{app}\tunnelrisk-window.exe"

[Registry]
Root: HKA; Subkey: "Software\Classes\.trisk"; ValueType: string; ValueData: "TunnelRisk.Project"; Flags: uninsdeletevalue
Root: HKA; Subkey: "Software\Classes\TunnelRisk.Project"; ValueType: string; ValueData: "TunnelRisk project"; Flags: uninsdeletekey
Root: HKA; Subkey: "Software\Classes\TunnelRisk.Project\DefaultIcon"; ValueType: string; ValueData: "{app}\tunnelrisk-window.exe,0"
Root: HKA; Subkey: "Software\Classes\TunnelRisk.Project\shell\open\command"; ValueType: string; ValueData: """{app}\tunnelrisk-window.exe"" ""%1"""
