; The installer's Simplified Chinese, in UTF-8 with a byte order mark. installer.iss lays it over Inno Setup's
; Default.isl, so a message that is missing here appears in English. Pages that this installer lacks are left out.
; Where the English ends without a full stop, so must the Chinese: Setup adds one.

[LangOptions]
LanguageName=简体中文
LanguageID=$0804
LanguageCodePage=936
DialogFontName=Microsoft YaHei UI
DialogFontSize=9
WelcomeFontName=Microsoft YaHei UI

[Messages]
; Titles and buttons
SetupAppTitle=安装程序
SetupWindowTitle=安装 %1
UninstallAppTitle=卸载程序
UninstallAppFullTitle=卸载 %1
InformationTitle=提示
ConfirmTitle=确认
ErrorTitle=错误
AboutSetupMenuItem=关于安装程序(&A)...
AboutSetupTitle=关于安装程序
AboutSetupMessage=%1 版本 %2%n%3%n%n%1 主页：%n%4
ButtonBack=< 上一步(&B)
ButtonNext=下一步(&N) >
ButtonInstall=安装(&I)
ButtonOK=确定
ButtonCancel=取消
ButtonYes=是(&Y)
ButtonNo=否(&N)
ButtonFinish=完成(&F)
ButtonBrowse=浏览(&B)...
ButtonWizardBrowse=浏览(&R)...
ButtonNewFolder=新建文件夹(&M)

; Starting and leaving
LdrCannotCreateTemp=临时文件创建失败，安装已停止
LdrCannotExecTemp=临时文件夹中的程序无法运行，安装已停止
LastErrorMessage=%1。%n%n错误 %2：%3
SetupFileMissing=安装包缺少文件 %1。请补上该文件，或重新获取安装包。
SetupFileCorrupt=安装包已损坏，请重新获取。
SetupFileCorruptOrWrongVer=安装包已损坏，或与安装程序的版本不符，请重新获取。
InvalidParameter=命令行参数有误：%n%n%1
WindowsVersionNotSupported=本软件不能在这台电脑的 Windows 版本上运行。
OnlyOnTheseArchitectures=本软件只能装在以下处理器架构的 Windows 上：%n%n%1
WinVersionTooLowError=本软件需要 %1 %2 或更新的版本。
AdminPrivilegesRequired=请以管理员身份登录后再安装。
PrivilegesRequiredOverrideTitle=安装方式
PrivilegesRequiredOverrideInstruction=请选择为谁安装
PrivilegesRequiredOverrideText1=%1 可供这台电脑的所有用户使用（需要管理员权限），也可只供您本人使用。
PrivilegesRequiredOverrideText2=%1 可只供您本人使用，也可供这台电脑的所有用户使用（需要管理员权限）。
PrivilegesRequiredOverrideAllUsers=所有用户(&A)
PrivilegesRequiredOverrideAllUsersRecommended=所有用户(&A)（推荐）
PrivilegesRequiredOverrideCurrentUser=仅我本人(&M)
PrivilegesRequiredOverrideCurrentUserRecommended=仅我本人(&M)（推荐）
ExitSetupTitle=退出安装
ExitSetupMessage=安装还没有完成，现在退出则不会装上本软件。%n%n以后可以重新运行安装程序。%n%n要退出吗？

; Choosing the folder
WizardSelectDir=选择安装位置
SelectDirDesc=要把 [name] 装在哪里？
SelectDirLabel3=[name] 将装入下面的文件夹。
SelectDirBrowseLabel=单击“下一步”继续，或单击“浏览”另选文件夹。
BrowseDialogTitle=选择文件夹
BrowseDialogLabel=请在下面选一个文件夹，再单击“确定”。
NewFolderName=新建文件夹
DiskSpaceGBLabel=磁盘至少要有 [gb] GB 可用空间。
DiskSpaceMBLabel=磁盘至少要有 [mb] MB 可用空间。
InvalidPath=请输入带盘符的完整路径，例如：%n%nC:\APP%n%n或网络路径，例如：%n%n\\server\share
InvalidDrive=所选的磁盘或网络共享不存在或无法访问，请另选一处。
DiskSpaceWarningTitle=磁盘空间不足
DiskSpaceWarning=安装至少需要 %1 KB 空间，所选磁盘只剩 %2 KB。%n%n仍要继续吗？
DirNameTooLong=文件夹的名称或路径过长。
InvalidDirName=文件夹的名称无效。
BadDirName32=文件夹的名称不能含有这些字符：%n%n%1
DirExistsTitle=文件夹已存在
DirExists=已有这个文件夹：%n%n%1%n%n仍要装入其中吗？

; Getting ready
WizardReady=准备就绪
ReadyLabel1=现在可以把 [name] 装到这台电脑上了。
ReadyLabel2a=单击“安装”开始，或单击“上一步”查看、修改设置。
ReadyLabel2b=单击“安装”开始。
ReadyMemoDir=安装位置：
WizardPreparing=正在准备
PreparingDesc=正在为安装 [name] 做准备。
PreviousInstallNotCompleted=上一次安装或卸载还没有结束，需要重启电脑。%n%n重启后，请重新运行安装程序来安装 [name]。
CannotContinue=安装无法继续，请单击“取消”退出。
ApplicationsFound=下列程序占用着需要更新的文件，建议让安装程序关闭它们。
ApplicationsFound2=下列程序占用着需要更新的文件，建议让安装程序关闭它们。装好后，安装程序会尝试重新打开它们。
CloseApplications=自动关闭这些程序(&A)
DontCloseApplications=不关闭这些程序(&D)
ErrorCloseApplications=有些程序未能自动关闭。建议先自行关闭占用文件的程序，再继续安装。

; Installing
WizardInstalling=正在安装
InstallingLabel=正在安装 [name]，请稍候。
StatusClosingApplications=正在关闭程序...
StatusCreateDirs=正在创建文件夹...
StatusExtractFiles=正在解压文件...
StatusCreateIcons=正在创建快捷方式...
StatusCreateRegistryEntries=正在写入注册表...
StatusSavingUninstall=正在保存卸载信息...
StatusRunProgram=即将完成...
StatusRestartingApplications=正在重新打开程序...
StatusRollback=正在撤销所做的更改...
ShutdownBlockReasonInstallingApp=正在安装 %1。
FinishedHeadingLabel=[name] 安装完成
FinishedLabelNoIcons=[name] 已装好。
FinishedLabel=[name] 已装好，可从桌面或“开始”菜单的快捷方式打开。
ClickFinish=单击“完成”退出安装程序。
FinishedRestartLabel=重启电脑后，[name] 的安装才算完成。现在重启吗？
FinishedRestartMessage=重启电脑后，[name] 的安装才算完成。%n%n现在重启吗？
YesRadio=现在重启(&Y)
NoRadio=稍后自行重启(&N)

; Errors while installing
SetupAborted=安装没有完成。%n%n请排除问题后重新运行安装程序。
AbortRetryIgnoreSelectAction=请选择处理方式
AbortRetryIgnoreRetry=重试(&T)
AbortRetryIgnoreIgnore=忽略错误，继续安装(&I)
AbortRetryIgnoreCancel=取消安装
FileAbortRetryIgnoreSkipNotRecommended=跳过这个文件(&S)（不推荐）
FileAbortRetryIgnoreIgnoreNotRecommended=忽略错误，继续安装(&I)（不推荐）
ErrorCreatingDir=无法创建文件夹“%1”
ErrorTooManyFilesInDir=文件夹“%1”中的文件过多，无法再创建文件
ErrorInternal2=内部错误：%1
ErrorFunctionFailedNoCode=%1 失败
ErrorFunctionFailed=%1 失败，代码 %2
ErrorFunctionFailedWithMessage=%1 失败，代码 %2。%n%3
ErrorExecutingProgram=无法运行：%n%1
ErrorRegOpenKey=无法打开注册表项：%n%1\%2
ErrorRegCreateKey=无法创建注册表项：%n%1\%2
ErrorRegWriteKey=无法写入注册表项：%n%1\%2
SourceIsCorrupted=安装包中的文件已损坏
ExistingFileReadOnly2=原有文件是只读的，无法替换。
ExistingFileReadOnlyRetry=取消只读后重试(&R)
ExistingFileReadOnlyKeepExisting=保留原有文件(&K)
ErrorReadingExistingDest=无法读取原有文件：
ErrorChangingAttr=无法更改原有文件的属性：
ErrorCreatingTemp=无法在安装文件夹中创建文件：
ErrorReadingSource=无法读取安装包中的文件：
ErrorCopying=无法复制文件：
ErrorReplacingExistingFile=无法替换原有文件：
ErrorRenamingTemp=无法重命名安装文件夹中的文件：
ErrorRestartingComputer=未能重启电脑，请自行重启。

; Uninstalling
UninstallDisplayNameMark32Bit=32 位
UninstallDisplayNameMark64Bit=64 位
UninstallDisplayNameMarkAllUsers=所有用户
UninstallDisplayNameMarkCurrentUser=当前用户
ConfirmUninstall=要从这台电脑上卸载 %1 及其全部组件吗？
WizardUninstalling=卸载进度
UninstallStatusLabel=正在卸载 %1，请稍候。
StatusUninstalling=正在卸载 %1...
ShutdownBlockReasonUninstallingApp=正在卸载 %1。
UninstalledAll=%1 已卸载。
UninstalledMost=%1 已卸载。%n%n有些内容未能删除，可以自行删除。
UninstalledAndNeedsRestart=重启电脑后，%1 的卸载才算完成。%n%n现在重启吗？
UninstallNotFound=找不到文件“%1”，无法卸载。
UninstallOpenError=打不开文件“%1”，无法卸载
UninstallUnsupportedVer=卸载程序不能识别记录文件“%1”的格式，无法卸载
UninstallUnknownEntry=卸载记录中有不能识别的条目（%1）
UninstallDataCorrupted=文件“%1”已损坏，无法卸载
UninstallOnlyOnWin64=只能在 64 位 Windows 上卸载。
OnlyAdminCanUninstall=需要管理员权限才能卸载。

[CustomMessages]
NameAndVersion=%1 版本 %2
ProjectFile=TunnelRisk 项目
