"""Print a SAS transport file as pyreadstat reads it: the JSON [names, rows], with null for missing."""

import json
import lzma
import sys
import tempfile
from pathlib import Path

import pyreadstat

path = Path(sys.argv[1])
with tempfile.NamedTemporaryFile() as plain:
    plain.write(lzma.decompress(path.read_bytes()) if path.suffix == ".xz" else path.read_bytes())
    plain.flush()
    table, _ = pyreadstat.read_xport(plain.name, encoding="latin1")
rows = table.astype(object).where(table.notna(), None).to_numpy().tolist()
print(json.dumps([list(table.columns), rows]))
