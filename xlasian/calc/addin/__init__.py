"""The part that runs inside the office, in its own Python: version 3.8 or later, with only the standard library.

It is copied into the extension, so it imports nothing else of xlasian's. In the office's API, UNO, a `model` is an open
document. A `position` is an argument's, counted from 0.
"""
