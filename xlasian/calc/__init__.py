"""Everything that knows about LibreOffice Calc: the add-in, the process that it calls, and installing both."""
