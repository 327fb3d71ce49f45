' Between a cell and Python: ranges become values, and an error's text becomes a real error. Python keeps the reason.
Option Explicit
Option Private Module

Private Const PROTOCOL As Long = 4
Private Const LEADING As Long = 4  ' what a request holds before the function's arguments
Private Const SEVERAL_RANGES As String = "#AREAS!"
Private Const MONTH_MARK As String = "#MONTH!"
Private Const FIRST_SERIAL As Long = 18264  ' 1950
Private Const LAST_SERIAL As Long = 109574  ' 2199
Private Const SHIFT_1904 As Long = 1462
Private Const PAUSE_SECONDS As Long = 30

Private running As Boolean
Private failure As String
Private failedAt As Date

Public Function XlasianCall(ByVal functionName As String, ByVal given As Variant) As Variant
    Dim request As Variant, i As Long
    On Error GoTo failed
    request = NewRequest(functionName, BridgeCaller(), UBound(given) + 1)
    For i = 0 To UBound(given)
        If Not IsObject(given(i)) Then
            If Not IsMissing(given(i)) Then request(LEADING + i) = given(i)
        ElseIf given(i).Areas.Count > 1 Then
            request(LEADING + i) = SEVERAL_RANGES
        Else
            request(LEADING + i) = BridgeValues(UsedPart(given(i)))
            ' Excel may call before an input is calculated, and then calls again. Until then the input is Empty.
            If IsEmpty(request(LEADING + i)) Then
                If given(i).Cells(1, 1).HasFormula Then
                    XlasianCall = CVErr(XlasianErrorNumber("#N/A"))
                    Exit Function
                End If
            End If
            request(LEADING + i) = WithMonths(request(LEADING + i), given(i), IIf(request(2), SHIFT_1904, 0))
        End If
    Next i
    XlasianCall = AsResult(Ask(request))
    Exit Function
failed:  ' as Excel would by itself. Calc 7.4, with macros on, would show a dialog for each cell
    XlasianCall = CVErr(XlasianErrorNumber("#VALUE!"))
End Function

' With no cell, the latest reason.
Public Function XlasianWhy(ByVal cell As Object) As String
    Dim request As Variant
    On Error GoTo failed
    request = NewRequest("ASIAN_WHY", cell, 1)
    If Not cell Is Nothing Then request(LEADING) = BridgeValues(cell.Cells(1, 1))
    XlasianWhy = Ask(request)
    If Not running Then XlasianWhy = Mid$(XlasianWhy, Len("#N/A ") + 1)
    Exit Function
failed:
    XlasianWhy = "No reason could be found: " & Err.Description
End Function

Private Function NewRequest(ByVal functionName As String, ByVal cell As Object, ByVal arguments As Long) As Variant
    Dim request() As Variant
    ReDim request(0 To LEADING + arguments - 1)
    request(0) = PROTOCOL
    request(1) = functionName
    request(2) = False
    If Not cell Is Nothing Then
        request(2) = BridgeUses1904(cell)
        request(3) = Array(cell.Worksheet.Parent.Name & "!" & cell.Worksheet.Name, cell.Row, cell.Column, FormulaOf(cell))
    End If
    NewRequest = request
End Function

' Empty for a spilled cell, and where a protected sheet hides it.
Private Function FormulaOf(ByVal cell As Object) As String
    On Error Resume Next
    FormulaOf = Left$(cell.Cells(1, 1).Formula, 255)
    If Left$(FormulaOf, 1) <> "=" Then FormulaOf = ""
End Function

' Excel stores Mar-27 as 1 March, so only a cell's format tells the month from that day.
Private Function WithMonths(ByVal values As Variant, ByVal area As Object, ByVal shift As Long) As Variant
    Dim i As Long, j As Long
    If IsArray(values) Then
        For i = LBound(values, 1) To UBound(values, 1)
            For j = LBound(values, 2) To UBound(values, 2)
                If IsFirstDay(values(i, j), shift) Then
                    values(i, j) = Marked(values(i, j), area.Cells(1 + i - LBound(values, 1), 1 + j - LBound(values, 2)))
                End If
            Next j
        Next i
    ElseIf IsFirstDay(values, shift) Then
        values = Marked(values, area.Cells(1, 1))
    End If
    WithMonths = values
End Function

' Whether it is the 1st of a month. Asking every number for its format would be slow.
Private Function IsFirstDay(ByVal value As Variant, ByVal shift As Long) As Boolean
    If VarType(value) <> vbDouble Then Exit Function
    If value < FIRST_SERIAL Or value > LAST_SERIAL Then Exit Function
    IsFirstDay = (Day(CDate(Int(value) + shift)) = 1)
End Function

Private Function Marked(ByVal serial As Double, ByVal cell As Object) As Variant
    Dim code As String
    code = LCase$(cell.NumberFormat)
    code = Mid$(code, InStrRev(code, "]") + 1)  ' after any locale or colour
    Marked = serial
    If InStr(code, "m") > 0 And InStr(code, "y") > 0 And InStr(code, "d") = 0 Then Marked = MONTH_MARK & CStr(Int(serial))
End Function

' A whole column or row, cut off where the sheet's content ends.
Private Function UsedPart(ByVal area As Object) As Object
    Dim used As Object, height As Long, breadth As Long
    Set UsedPart = area
    height = area.Rows.Count
    breadth = area.Columns.Count
    If height < area.Worksheet.Rows.Count And breadth < area.Worksheet.Columns.Count Then Exit Function
    Set used = area.Worksheet.UsedRange
    If height = area.Worksheet.Rows.Count Then height = used.Row + used.Rows.Count - 1
    If breadth = area.Worksheet.Columns.Count Then breadth = used.Column + used.Columns.Count - 1
    Set UsedPart = area.Resize(height, breadth)
End Function

' A Python process that has died gets one restart. One that will not start, which can take the DLL two minutes to find,
' makes calls fail at once for a while, so that a thousand cells do not each wait.
Private Function Ask(ByVal request As Variant) As Variant
    Dim answer As Variant, wasRunning As Boolean
    wasRunning = running
    If failure = "" Or Abs(DateDiff("s", failedAt, Now)) >= PAUSE_SECONDS Then running = Attempt(request, answer)
    If wasRunning And Not running Then running = Attempt(request, answer)
    If running Then
        Ask = answer
    Else
        Ask = "#N/A Python did not answer: close Excel and run ""python -m xlasian install""; if that is not enough, " & _
            """python -m xlasian doctor"" (" & failure & ")"
    End If
End Function

Private Function Attempt(ByVal request As Variant, ByRef answer As Variant) As Boolean
    On Error GoTo failed
    answer = BridgeCall(request)
    failure = ""
    Attempt = True
    Exit Function
failed:
    failure = "error " & Err.Number & ": " & Left$(Err.Description, 400)
    failedAt = Now
    BridgeReset
End Function

Private Function AsResult(ByVal answer As Variant) As Variant
    Dim i As Long, j As Long
    If Not IsArray(answer) Then
        answer = AsCell(answer)
    ElseIf IsBlock(answer) Then
        For i = LBound(answer, 1) To UBound(answer, 1)
            For j = LBound(answer, 2) To UBound(answer, 2)
                answer(i, j) = AsCell(answer(i, j))
            Next j
        Next i
    Else
        For j = LBound(answer) To UBound(answer)
            answer(j) = AsCell(answer(j))
        Next j
    End If
    AsResult = answer
End Function

' xlwings returns a single row with one dimension.
Private Function IsBlock(ByRef answer As Variant) As Boolean
    On Error Resume Next
    IsBlock = UBound(answer, 2) >= LBound(answer, 2)
End Function

Private Function AsCell(ByVal value As Variant) As Variant
    Dim gap As Long, code As Long
    AsCell = value
    If VarType(value) <> vbString Then Exit Function
    AsCell = Left$(value, 255)  ' older Excels refuse an array that holds longer text
    gap = InStr(value, " ")
    If gap > 1 Then code = XlasianErrorNumber(Left$(value, gap - 1))
    If code <> 0 Then AsCell = CVErr(code)
End Function
