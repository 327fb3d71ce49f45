' Watches documents open. It is Basic so that the office's Python starts only for one that uses our functions: in a
' shell with a virtual environment active, starting that Python can crash Debian's office.
Option Explicit

' Run as the office starts. A macro bound to the opening itself is skipped while the document in front has macros off.
Sub Watch()
    Dim events
    events = GetDefaultContext().getValueByName("/singletons/com.sun.star.frame.theGlobalEventBroadcaster")
    events.addDocumentEventListener(CreateUnoListener("Xlasian_", "com.sun.star.document.XDocumentEventListener"))
End Sub

Sub Xlasian_documentEventOccured(event)
    On Error GoTo done
    If event.EventName <> "OnLoadFinished" And event.EventName <> "OnCreate" Then Exit Sub
    If Not event.Source.supportsService("com.sun.star.sheet.SpreadsheetDocument") Then Exit Sub
    If Mentioned(event.Source) Then CreateUnoService("org.xlasian.Opening").documentEventOccured(event)
done:
End Sub

Sub Xlasian_disposing(event)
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
