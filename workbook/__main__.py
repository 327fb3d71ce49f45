"""Writes all that is generated from the definitions: the workbook, the manual's page of functions, and the stubs."""

from workbook import build, reference, stubs

build.build(build.PATH)
texts = {reference.PATH: reference.page(), **stubs.stubs()}
for path, text in texts.items():
    path.write_text(text, encoding="utf-8", newline="\n")
print("Wrote", ", ".join(path.name for path in [build.PATH, *texts]))
