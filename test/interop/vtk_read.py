"""Prints what VTK and meshio find in the files whose names come as JSON: {"vtk": [...], "meshio": [...]}."""
import json
import sys

import meshio
import numpy as np
import vtk

from vtk_describe import describe, fields

complaints = vtk.vtkStringOutputWindow()
vtk.vtkOutputWindow.SetInstance(complaints)


def signed_volume(cell):
    """By VTK's own faces, so it is positive only for the handedness that VTK wants."""
    volume = 0
    for face in map(cell.GetFace, range(cell.GetNumberOfFaces())):
        corners = [face.GetPoints().GetPoint(i) for i in range(face.GetNumberOfPoints())]
        volume += sum(np.linalg.det([corners[0], b, c]) for b, c in zip(corners[1:], corners[2:])) / 6
    return volume


def with_vtk(name):
    reader = vtk.vtkDataSetReader() if name.endswith('.vtk') else vtk.vtkXMLGenericDataObjectReader()
    reader.SetFileName(name)
    reader.Update()
    mesh = reader.GetOutput()
    cells = range(mesh.GetNumberOfCells())
    assert not complaints.GetOutput(), name + complaints.GetOutput()
    return describe(mesh) | {
        'types': [mesh.GetCellType(cell) for cell in cells],
        'signedVolumes': [signed_volume(mesh.GetCell(cell)) for cell in cells],
        'cellFields': fields(mesh.GetCellData(), cells),
        'constants': fields(mesh.GetFieldData(), [0]),
    }


def with_meshio(name):
    """Volumes come from VTK, by way of the file that meshio writes from what it has read."""
    mesh = meshio.read(name)
    mesh.field_data = {}
    meshio.vtu.write('again.vtu', mesh)
    return with_vtk('again.vtu')


def as_json(value):
    return json.dumps(value).replace('NaN', '"NaN"').replace('-Infinity', '"-inf"').replace('Infinity', '"inf"')


names = json.load(sys.stdin)
print(as_json({'vtk': {n: with_vtk(n) for n in names['vtk']}, 'meshio': {n: with_meshio(n) for n in names['meshio']}}))
