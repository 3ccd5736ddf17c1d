"""Writes the mesh on standard input with meshio in every version and encoding, and describes the files in `read`."""
import json
import sys

import meshio
import numpy as np

job = json.load(sys.stdin)
TYPES = {4: "tetra", 5: "pyramid", 6: "wedge", 8: "hexahedron"}

for name, version, binary, elements in job["write"]:
    points = np.array(job["points"], dtype=float)
    blocks = [(TYPES[len(corners)], []) for corners in {len(e): e for e in elements}.values()]
    for corners in elements:
        dict(blocks)[TYPES[len(corners)]].append(corners)
    first_corners = [points[np.array(cells)[:, 0]] for _, cells in blocks]
    mesh = meshio.Mesh(points, blocks, point_data={"x": points[:, 0]}, cell_data={"corner": first_corners})
    meshio.gmsh.write(name, mesh, fmt_version=version, binary=binary)


def described(name):
    mesh = meshio.read(name, file_format="gmsh")
    starts = np.cumsum([0] + [len(block.data) for block in mesh.cells])
    return {
        "points": mesh.points.tolist(),
        "elements": [corners for block in mesh.cells for corners in block.data.tolist()],
        "pointData": {key: values.ravel().tolist() for key, values in mesh.point_data.items()},
        "cellData": {key: np.concatenate(blocks).ravel().tolist() for key, blocks in mesh.cell_data.items()},
        "groups": {
            key: [int(start + i) for start, members in zip(starts, mesh.cell_sets[key]) for i in members]
            for key in mesh.field_data
        },
    }


print(json.dumps([described(name) for name in job["read"]]))
