"""Baseline: read a heightmap into 32-bit floats with NumPy or Pillow, which are told its layout and check nothing.

    python heightmaps.py FILE

Prints one JSON line, with the best time of three.
"""

import json
import sys
import timeit
from pathlib import Path

import numpy as np
from PIL import Image

READERS = {
    ".r16": ("NumPy", lambda path: np.fromfile(path, "<u2")),
    ".r32": ("NumPy", lambda path: np.fromfile(path, "<f4")),
    ".png": ("Pillow", Image.open),
    ".tif": ("Pillow", Image.open),
    ".asc": ("NumPy", lambda path: np.loadtxt(path, np.float32, skiprows=6)),
    ".csv": ("NumPy", lambda path: np.loadtxt(path, np.float32, delimiter=",")),
}

if __name__ == "__main__":
    path = Path(sys.argv[1])
    name, read = READERS[path.suffix]
    times = timeit.repeat(lambda: np.asarray(read(path), np.float32), number=1, repeat=3)
    print(json.dumps({"reader": name, "seconds": min(times)}))
