"""Reads the grid files named on standard input with VTK or NumPy, and prints what they hold."""
import json
import sys

import numpy
import vtk
from vtk_describe import describe

READERS = {
    'vti': vtk.vtkXMLImageDataReader,
    'vtr': vtk.vtkXMLRectilinearGridReader,
    'vtu': vtk.vtkXMLUnstructuredGridReader,
    'pvti': vtk.vtkXMLPImageDataReader,
    'pvtr': vtk.vtkXMLPRectilinearGridReader,
}


def read(name):
    extension = name.rsplit('.', 1)[1]
    if extension == 'npy':
        return numpy.load(name, mmap_mode='r').tolist()
    if extension == 'npz':
        return {key: array.tolist() for key, array in numpy.load(name).items()}
    reader = READERS[extension]()
    reader.SetFileName(name)
    reader.Update()
    mesh = reader.GetOutput()
    boxes = [mesh.GetCell(cell).GetBounds() for cell in range(mesh.GetNumberOfCells())]
    return {**describe(mesh), 'boxes': [box[0::2] + box[1::2] for box in boxes]}


print(json.dumps({name: read(name) for name in json.load(sys.stdin)}))
