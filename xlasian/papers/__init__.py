"""The methods of the four papers. It imports only `core` and `errors`."""
