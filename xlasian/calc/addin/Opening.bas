' Runs as any document opens. It is Basic so that the office's Python starts only for one that uses our functions: in
' a shell with a virtual environment active, starting that Python can crash Debian's office.
Option Explicit

Sub Opened(event)
    On Error GoTo done
    If Not event.Source.supportsService("com.sun.star.sheet.SpreadsheetDocument") Then Exit Sub
    If Mentioned(event.Source) Then CreateUnoService("org.xlasian.Opening").documentEventOccured(event)
done:
End Sub

Function Mentioned(book) As Boolean
    Dim sheet, search, named
    Mentioned = True
    For Each sheet In book.Sheets
        search = sheet.createSearchDescriptor()
        search.SearchString = "ASIAN_"
        If Not IsNull(sheet.findFirst(search)) Then Exit Function
    Next sheet
    For Each named In book.NamedRanges
        If InStr(named.Content, "ASIAN_") > 0 Then Exit Function
    Next named
    Mentioned = False
End Function
