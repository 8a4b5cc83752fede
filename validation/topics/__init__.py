"""One module for each section of the report.

A module has an integer ``ORDER`` and a function ``report(study) -> str`` that returns
its section as Markdown, or "" if the folder holds nothing for it.
"""
