"""Describes each .vtu file on standard input as VTK sees it."""
import json
import sys

from vtkmodules.vtkCommonCore import vtkMath, vtkOutputWindow, vtkStringOutputWindow
from vtkmodules.vtkFiltersGeometry import vtkDataSetSurfaceFilter
from vtkmodules.vtkFiltersVerdict import vtkCellSizeFilter
from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridReader

complaints = vtkStringOutputWindow()
vtkOutputWindow.SetInstance(complaints)


def volume_inside(faces):
    volume = 0
    for face in faces:
        corners = [face.GetPoints().GetPoint(i) for i in range(face.GetNumberOfPoints())]
        volume += sum(vtkMath.Determinant3x3(corners[0], b, c) for b, c in zip(corners[1:], corners[2:])) / 6
    return volume


def output_of(algorithm, mesh):
    algorithm.SetInputData(mesh)
    algorithm.Update()
    return algorithm.GetOutput()


def values(mesh, name):
    array = mesh.GetCellData().GetArray(name)
    return [array.GetValue(i) for i in range(mesh.GetNumberOfCells())]


def described(name):
    reader = vtkXMLUnstructuredGridReader()
    reader.SetFileName(name)
    reader.Update()
    mesh = reader.GetOutput()
    assert not complaints.GetOutput(), name + complaints.GetOutput()
    cells = map(mesh.GetCell, range(mesh.GetNumberOfCells()))
    surface = output_of(vtkDataSetSurfaceFilter(), mesh)
    return {
        "field": values(mesh, "volume"),
        "byFaces": [volume_inside(map(cell.GetFace, range(cell.GetNumberOfFaces()))) for cell in cells],
        "bySurface": volume_inside(map(surface.GetCell, range(surface.GetNumberOfCells()))),
        "byCellSize": values(output_of(vtkCellSizeFilter(), mesh), "Volume"),
    }


print(json.dumps([described(name) for name in json.load(sys.stdin)]))
