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
; Windows 10 version 1809, the oldest that Qt 6.12 supports. Python 3.11 would run on Windows 8.1.
MinVersion=10.0.17763
; Windows' display language chooses among the languages below, and the first serves for all others.
ShowLanguageDialog=no
ChangesAssociations=yes
UninstallDisplayIcon={app}\tunnelrisk-window.exe
OutputDir=..\dist
OutputBaseFilename=TunnelRisk-{#Version}-setup
SolidCompression=yes

[Languages]
Name: "en"; MessagesFile: "compiler:Default.isl"
Name: "zh"; MessagesFile: "compiler:Default.isl,installer-zh.isl"

[CustomMessages]
en.ProjectFile=TunnelRisk project

[InstallDelete]
Type: filesandordirs; Name: "{app}\_internal"

[Files]
Source: "..\dist\TunnelRisk\*"; DestDir: "{app}"; Flags: recursesubdirs ignoreversion

[Icons]
Name: "{autoprograms}\TunnelRisk"; Filename: "{app}\tunnelrisk-window.exe"
Name: "{autodesktop}\TunnelRisk"; Filename: "{app}\tunnelrisk-window.exe"

[Registry]
Root: HKA; Subkey: "Software\Classes\.trisk"; ValueType: string; ValueData: "TunnelRisk.Project"; Flags: uninsdeletevalue
Root: HKA; Subkey: "Software\Classes\TunnelRisk.Project"; ValueType: string; ValueData: "{cm:ProjectFile}"; Flags: uninsdeletekey
Root: HKA; Subkey: "Software\Classes\TunnelRisk.Project\DefaultIcon"; ValueType: string; ValueData: "{app}\tunnelrisk-window.exe,0"
Root: HKA; Subkey: "Software\Classes\TunnelRisk.Project\shell\open\command"; ValueType: string; ValueData: """{app}\tunnelrisk-window.exe"" ""%1"""
