"""The part that runs inside the office, in its own Python: version 3.8 or later, with only the standard library.

It is copied into the extension, so it imports nothing else of xlasian's.
"""
