"""Users' text files and tables, read as people save them.

    table = read_table(path, names=lambda name: name in ("component", "mw"))
    labels = table.text(table.find("component", "name"))
    masses = table.si(table.find("mw", "molar mass"), "molar_mass", default="g/mol")
"""

from .table import Table, read_table
from .text import read_text

__all__ = ["Table", "read_table", "read_text"]
