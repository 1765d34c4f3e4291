"""Times 50 steps of fastscapelib's stream power erosion on a square of float32 heights.

python fastscape.py HEIGHTS.r32
"""

import json
import sys
import time

import fastscapelib as fs
import numpy as np


def seconds(path: str) -> float:
    heights = np.fromfile(path, "<f4").astype(float)
    side = round(heights.size**0.5)
    ground = heights.reshape(side, side)
    started = time.perf_counter()
    grid = fs.RasterGrid([side, side], [1.0, 1.0], fs.NodeStatus.FIXED_VALUE)
    graph = fs.FlowGraph(grid, [fs.SingleFlowRouter(), fs.MSTSinkResolver()])
    eroder = fs.SPLEroder(graph, k_coef=2e-4, area_exp=0.4, slope_exp=1, tolerance=1e-5)
    for _ in range(50):
        graph.update_routes(ground)
        ground = ground - eroder.erode(ground, graph.accumulate(1.0), 100.0)
    return time.perf_counter() - started


if __name__ == "__main__":
    print(json.dumps({"seconds": seconds(sys.argv[1])}))
