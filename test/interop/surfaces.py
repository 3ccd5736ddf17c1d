"""Reads and writes surface files with VTK and meshio. The job comes as JSON, and the findings go out as JSON."""
import json
import sys

import meshio
import numpy as np
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkCommonDataModel import vtkMultiBlockDataSet
from vtkmodules.vtkFiltersCore import vtkPolyDataNormals, vtkTriangleFilter
from vtkmodules.vtkFiltersGeometry import vtkCompositeDataGeometryFilter
from vtkmodules.vtkIOGeometry import vtkGLTFReader, vtkGLTFWriter, vtkOBJReader, vtkOBJWriter, vtkSTLReader, vtkSTLWriter
from vtkmodules.vtkIOPLY import vtkPLYReader, vtkPLYWriter

READERS = {"stl": vtkSTLReader, "obj": vtkOBJReader, "ply": vtkPLYReader, "glb": vtkGLTFReader, "gltf": vtkGLTFReader}


def filtered(algorithm, data):
    algorithm.SetInputData(data)
    algorithm.Update()
    return algorithm.GetOutput()


def load_with_vtk(path):
    reader = READERS[path.rsplit(".", 1)[1]]()
    reader.SetFileName(path)
    reader.Update()
    data = reader.GetOutput()
    return filtered(vtkCompositeDataGeometryFilter(), data) if data.IsA("vtkMultiBlockDataSet") else data


def measured(points, triangles):
    corners = np.asarray(points, dtype=float)[triangles]
    return {"triangles": len(triangles), "volume": float(np.linalg.det(corners).sum() / 6)}


def read_with_vtk(path):
    data = filtered(vtkTriangleFilter(), load_with_vtk(path))
    triangles = vtk_to_numpy(data.GetPolys().GetConnectivityArray()).reshape(-1, 3)
    return measured(vtk_to_numpy(data.GetPoints().GetData()), triangles)


def read_with_meshio(path):
    mesh = meshio.read(path)
    return measured(mesh.points, np.concatenate([block.data for block in mesh.cells]))


def write_with_vtk(source):
    # Normals split the vertices along sharp edges.
    data = filtered(vtkPolyDataNormals(), load_with_vtk(source))
    scene, node = vtkMultiBlockDataSet(), vtkMultiBlockDataSet()
    node.SetBlock(0, data)
    scene.SetBlock(0, node)
    files = [
        ("vtk-text.stl", vtkSTLWriter, ["SetFileTypeToASCII"]),
        ("vtk.stl", vtkSTLWriter, ["SetFileTypeToBinary"]),
        ("vtk.obj", vtkOBJWriter, []),
        ("vtk-text.ply", vtkPLYWriter, ["SetFileTypeToASCII"]),
        ("vtk.ply", vtkPLYWriter, ["SetDataByteOrderToLittleEndian"]),
        ("vtk-big-endian.ply", vtkPLYWriter, ["SetDataByteOrderToBigEndian"]),
        ("vtk.gltf", vtkGLTFWriter, ["InlineDataOn", "SaveNormalOn"]),
    ]
    for name, kind, settings in files:
        writer = kind()
        writer.SetFileName(name)
        writer.SetInputData(scene if kind is vtkGLTFWriter else data)
        for setting in settings:
            getattr(writer, setting)()
        writer.Write()
    return [name for name, _, _ in files]


def write_with_meshio(source):
    mesh = meshio.read(source)
    files = {"meshio.obj": {}, "meshio.off": {}}
    for extension in ["stl", "ply"]:
        files[f"meshio.{extension}"] = {"binary": True}
        files[f"meshio-text.{extension}"] = {"binary": False}
    for name, options in files.items():
        meshio.write(name, mesh, **options)
    return list(files)


job = json.load(sys.stdin)
findings = {
    "vtk": {path: read_with_vtk(path) for path in job["vtk"]},
    "meshio": {path: read_with_meshio(path) for path in job["meshio"]},
    "written": write_with_vtk(job["source"]) + write_with_meshio(job["source"]),
}
print("\n" + json.dumps(findings))
