; Inno Setup 6.3 or later. UNTESTED: this has never been compiled or run.
; `python installer/bundle.py` compiles it, and defines Version, Bundle and Icon.

[Setup]
AppId=Rangka
AppName=Rangka
AppVersion={#Version}
DefaultDirName={autopf}\Rangka
DisableProgramGroupPage=yes
; For this user, with no administrator; a classroom can pass /ALLUSERS.
PrivilegesRequired=lowest
PrivilegesRequiredOverridesAllowed=dialog commandline
ArchitecturesAllowed=x64compatible
ArchitecturesInstallIn64BitMode=x64compatible
MinVersion=10.0.17763
SetupIconFile={#Icon}
UninstallDisplayIcon={app}\rangka-window.exe
ChangesAssociations=yes
Compression=lzma2
SolidCompression=yes
WizardStyle=modern

[Tasks]
Name: desktopicon; Description: "{cm:CreateDesktopIcon}"; Flags: unchecked

[InstallDelete]
; An earlier version's libraries must not mix with these.
Type: filesandordirs; Name: "{app}\_internal"

[Files]
Source: "{#Bundle}\*"; DestDir: "{app}"; Flags: recursesubdirs createallsubdirs ignoreversion

[Icons]
Name: "{autoprograms}\Rangka"; Filename: "{app}\rangka-window.exe"; WorkingDir: "%USERPROFILE%"
Name: "{autoprograms}\Rangka Command Prompt"; Filename: "{cmd}"; Parameters: "/k set ""PATH={app};%PATH%"""; WorkingDir: "%USERPROFILE%"
Name: "{autodesktop}\Rangka"; Filename: "{app}\rangka-window.exe"; WorkingDir: "%USERPROFILE%"; Tasks: desktopicon

[Registry]
; Other programs use these endings too, so Rangka only joins their "Open with" lists.
Root: HKA; Subkey: "Software\Classes\Rangka.Project"; ValueType: string; ValueData: "Rangka project"; Flags: uninsdeletekey
Root: HKA; Subkey: "Software\Classes\Rangka.Project\DefaultIcon"; ValueType: string; ValueData: "{app}\rangka-window.exe,0"
Root: HKA; Subkey: "Software\Classes\Rangka.Project\shell\open\command"; ValueType: string; ValueData: """{app}\rangka-window.exe"" ""%1"""
Root: HKA; Subkey: "Software\Classes\.h5\OpenWithProgids"; ValueType: string; ValueName: "Rangka.Project"; ValueData: ""; Flags: uninsdeletevalue
Root: HKA; Subkey: "Software\Classes\.e2k\OpenWithProgids"; ValueType: string; ValueName: "Rangka.Project"; ValueData: ""; Flags: uninsdeletevalue

[Run]
Filename: "{app}\rangka-window.exe"; Description: "{cm:LaunchProgram,Rangka}"; Flags: nowait postinstall skipifsilent
