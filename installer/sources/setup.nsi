; The installer. `python -m installer` gives VERSION, OUTPUT, KILOBYTES and BUILD, the folder that
; holds the staged program, its icon, and the list of what to remove. It also sets the compressor.
Unicode true
Target amd64-unicode
RequestExecutionLevel user
ManifestDPIAware true

!define NAME "QCoE Desktop"
!define PROGRAM "$INSTDIR\${NAME}.exe"
!define PYTHON '"$INSTDIR\runtime\python.exe"'
!define CLASSES "Software\Classes"
!define KIND "QCoE.Project"
!define LISTING "Software\Microsoft\Windows\CurrentVersion\Uninstall\QCoE"

Name "${NAME}"
OutFile "${OUTPUT}"
BrandingText "${NAME} ${VERSION}"
InstallDir "$LOCALAPPDATA\Programs\${NAME}"
InstallDirRegKey HKCU "${LISTING}" InstallLocation

!include LogicLib.nsh
!include MUI2.nsh
!include WinMessages.nsh
!include WinVer.nsh
!define MUI_ICON "${BUILD}/qcoe.ico"
!define MUI_UNICON "${BUILD}/qcoe.ico"
!define MUI_FINISHPAGE_RUN "${PROGRAM}"
!insertmacro MUI_PAGE_DIRECTORY
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE English

!macro Refuse message
  MessageBox MB_ICONSTOP "${message}" /SD IDOK
  SetErrorLevel 2
  Abort
!macroend

; A library that is in use cannot be opened for writing.
!macro WaitUntilClosed folder
  ${DoWhile} ${FileExists} "${folder}\runtime\python311.dll"
    ClearErrors
    FileOpen $0 "${folder}\runtime\python311.dll" a
    ${IfNot} ${Errors}
      FileClose $0
      ${Break}
    ${EndIf}
    ${IfNot} ${Cmd} `MessageBox MB_RETRYCANCEL "${NAME} is running. Save your work and close it, then press Retry." /SD IDCANCEL IDRETRY`
      SetErrorLevel 2
      Abort
    ${EndIf}
  ${Loop}
!macroend

!macro Announce
  SendMessage ${HWND_BROADCAST} ${WM_SETTINGCHANGE} 0 "STR:Environment" /TIMEOUT=2000
  System::Call "shell32::SHChangeNotify(i 0x08000000, i 0, p 0, p 0)" ; associations changed
!macroend

!macro Run command
  nsExec::ExecToLog /TIMEOUT=300000 `${command}`
  Pop $0
!macroend

Function .onInit
  ${IfNot} ${AtLeastWin10}
    !insertmacro Refuse "${NAME} needs Windows 10 or later."
  ${EndIf}
FunctionEnd

Section
  ReadRegStr $1 HKCU "${LISTING}" InstallLocation
  ; Files of these names would be replaced now, and removed with the program.
  ${IfNot} ${FileExists} "${PROGRAM}"
    ${If} ${FileExists} "$INSTDIR\runtime\python.exe"
    ${OrIf} ${FileExists} "$INSTDIR\uninstall.exe"
      ${If} $1 != $INSTDIR
        !insertmacro Refuse "Another program is installed in $INSTDIR. Choose another folder."
      ${EndIf}
    ${EndIf}
  ${EndIf}
  !insertmacro WaitUntilClosed $INSTDIR

  ; Only the earlier version's own uninstaller knows its files.
  ${If} $1 != ""
  ${AndIf} ${FileExists} "$1\uninstall.exe"
    !insertmacro WaitUntilClosed $1
    DetailPrint "Removing the earlier version"
    ExecWait '"$1\uninstall.exe" /S _?=$1'
    Delete "$1\uninstall.exe"
    RMDir $1
  ${EndIf}

  ; First, so that an interrupted installation can be removed or repeated.
  SetOutPath $INSTDIR
  WriteUninstaller "$INSTDIR\uninstall.exe"
  WriteRegStr HKCU "${LISTING}" DisplayName "${NAME}"
  WriteRegStr HKCU "${LISTING}" DisplayVersion "${VERSION}"
  WriteRegStr HKCU "${LISTING}" DisplayIcon "${PROGRAM}"
  WriteRegStr HKCU "${LISTING}" InstallLocation $INSTDIR
  WriteRegStr HKCU "${LISTING}" UninstallString '"$INSTDIR\uninstall.exe"'
  WriteRegStr HKCU "${LISTING}" QuietUninstallString '"$INSTDIR\uninstall.exe" /S'
  WriteRegDWORD HKCU "${LISTING}" EstimatedSize ${KILOBYTES}
  WriteRegDWORD HKCU "${LISTING}" NoModify 1
  WriteRegDWORD HKCU "${LISTING}" NoRepair 1

  SetDetailsPrint textonly
  File /r "${BUILD}/program/*"
  SetDetailsPrint both

  SetOutPath $INSTDIR
  CreateShortcut /NoWorkingDir "$SMPROGRAMS\${NAME}.lnk" "${PROGRAM}"
  CreateShortcut /NoWorkingDir "$SMPROGRAMS\${NAME} without plugins.lnk" "${PROGRAM}" --no-plugins
  WriteRegStr HKCU "${CLASSES}\.qcoe" "" "${KIND}"
  WriteRegStr HKCU "${CLASSES}\${KIND}" "" "QCoE project"
  WriteRegStr HKCU "${CLASSES}\${KIND}\DefaultIcon" "" "${PROGRAM},0"
  WriteRegStr HKCU "${CLASSES}\${KIND}\shell\open\command" "" '"${PROGRAM}" "%1"'
  !insertmacro Run '${PYTHON} "$INSTDIR\runtime\path_entry.py" add "$INSTDIR\bin"'
  !insertmacro Announce

  ; If either fails, the program does the same work when it first needs it.
  DetailPrint "Compiling the fast solver"
  !insertmacro Run '"$INSTDIR\bin\qcoe.exe" --no-plugins plugins prepare'
  DetailPrint "Preparing the window"
  !insertmacro Run '${PYTHON} -c "import qcoe_desktop.gui.app, scipy.optimize, matplotlib.figure"'
SectionEnd

; Never `RMDir /r`: the user chose the folder, and may keep other things in it.
!macro RemoveFolder folder
  Delete "$INSTDIR\${folder}\__pycache__\*.pyc"
  RMDir "$INSTDIR\${folder}\__pycache__"
  RMDir "$INSTDIR\${folder}"
!macroend

Section Uninstall
  !insertmacro WaitUntilClosed $INSTDIR
  !insertmacro Run '${PYTHON} "$INSTDIR\runtime\path_entry.py" remove "$INSTDIR\bin"'
  Delete "$SMPROGRAMS\${NAME}.lnk"
  Delete "$SMPROGRAMS\${NAME} without plugins.lnk"
  ReadRegStr $0 HKCU "${CLASSES}\.qcoe" ""
  ${If} $0 == "${KIND}"
    DeleteRegKey HKCU "${CLASSES}\.qcoe"
  ${EndIf}
  DeleteRegKey HKCU "${CLASSES}\${KIND}"
  DeleteRegKey HKCU "${LISTING}"
  !insertmacro Announce

  SetOutPath $TEMP
  SetDetailsPrint textonly
  !include /CHARSET=UTF8 "${BUILD}/remove.nsh"
  Delete "$INSTDIR\uninstall.exe"
  RMDir $INSTDIR
SectionEnd
