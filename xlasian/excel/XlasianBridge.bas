' All that is particular to Excel on Windows. Tests swap this module, and run the others as they are.
Option Explicit
Option Private Module

' xlwings' DLL, copied under these names by "xlasian install". It takes the command in the ANSI code page, which is
' how VBA passes a String; a path to load is passed as UTF-16.
#If Mac Then
#ElseIf Win64 Then
    Private Const DLL_NAME As String = "xlasian64.dll"
    Private Declare PtrSafe Function XLPyDLLActivateAuto Lib "xlasian64.dll" (ByRef result As Variant, ByVal launch As String, ByVal mode As Long) As Long
    Private Declare PtrSafe Function LoadLibraryW Lib "kernel32" (ByVal path As LongPtr) As LongPtr
#Else
    Private Const DLL_NAME As String = "xlasian32.dll"
    Private Declare PtrSafe Function XLPyDLLActivateAuto Lib "xlasian32.dll" (ByRef result As Variant, ByVal launch As String, ByVal mode As Long) As Long
    Private Declare PtrSafe Function LoadLibraryW Lib "kernel32" (ByVal path As LongPtr) As LongPtr
#End If

' What is run comes from the user's own settings, never from a workbook.
Private serverCommand As String
Private restarts As Long

Public Function BridgeCall(ByVal request As Variant) As Variant
#If Mac Then
    Err.Raise 1000, Description:="live cells need Excel for Windows"
#Else
    Dim server As Variant, path As String
    If serverCommand = "" Then
        path = GetSetting("xlasian", "server", "folder", "")
        If path = "" Then Err.Raise 1000, Description:="xlasian is not set up for this user"
        path = path & "\" & DLL_NAME
        If LoadLibraryW(StrPtr(path)) = 0 Then Err.Raise 1000, Description:="could not load " & path
        serverCommand = GetSetting("xlasian", "server", "command", "") & Space$(restarts)
    End If
    If XLPyDLLActivateAuto(server, serverCommand, 1) <> 0 Then Err.Raise 1000, Description:=CStr(server)
    ' The inner brackets pass the request by value, as xlwings' own wrappers do.
    BridgeCall = server.CallUDF("xlasian.excel.entry", "call", (request))
#End If
End Function

' End the Python process, so that the next call starts one from the settings as they then are. The DLL gives each
' distinct command its own class id, so one more space gets clear of whatever a dead process left registered.
Public Sub BridgeReset()
#If Mac Then
#Else
    Dim unused As Variant
    If serverCommand <> "" Then XLPyDLLActivateAuto unused, serverCommand, -1
#End If
    If serverCommand <> "" Then restarts = (restarts + 1) Mod 200
    serverCommand = ""
End Sub

Public Function BridgeValues(ByVal area As Object) As Variant
    BridgeValues = area.Value2
End Function

' Nothing when the call comes from a macro, a name or a chart.
Public Function BridgeCaller() As Object
    If TypeName(Application.Caller) = "Range" Then Set BridgeCaller = Application.Caller
End Function

Public Function BridgeUses1904(ByVal cell As Object) As Boolean
    BridgeUses1904 = cell.Worksheet.Parent.Date1904
End Function
