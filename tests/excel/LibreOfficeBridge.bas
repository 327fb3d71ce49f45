' The bridge for LibreOffice: calls go to a service that office_driver.py puts in the running office.
Option Explicit

Public Function BridgeCall(ByVal request As Variant) As Variant
    Dim service As Object, packet(0) As New com.sun.star.beans.NamedValue
    Dim answer As Variant, block() As Variant, i As Long, j As Long
    Set service = CreateUnoService("xlasian.TestBridge")
    packet(0).Value = request
    answer = service.execute(packet)
    If IsArray(answer) Then
        ReDim block(0 To UBound(answer), 0 To UBound(answer(0)))
        For i = 0 To UBound(answer)
            For j = 0 To UBound(answer(0))
                block(i, j) = answer(i)(j)
            Next j
        Next i
        BridgeCall = block
    Else
        BridgeCall = answer
    End If
End Function

Public Sub BridgeReset()
End Sub

Public Function BridgeValues(ByVal area As Object) As Variant
    BridgeValues = area.Value
    ' LibreOffice has no Value2.
    If VarType(BridgeValues) = vbDate Then BridgeValues = CDbl(BridgeValues)
End Function

Public Function BridgeCaller() As Object
    Set BridgeCaller = Nothing
End Function

' Only the VBA of format 1 asks.
Public Function BridgeInWizard() As Boolean
End Function

Public Function BridgeUses1904(ByVal cell As Object) As Boolean
End Function
