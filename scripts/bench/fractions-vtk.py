"""Times VTK's 0/1 mask of a solid. Arguments: positions, triangles, cells along a side, bounds, runs."""

import json
import sys
import time

import numpy
from vtkmodules.util.numpy_support import numpy_to_vtk, numpy_to_vtkIdTypeArray, vtk_to_numpy
from vtkmodules.vtkCommonCore import vtkPoints
from vtkmodules.vtkCommonDataModel import vtkCellArray, vtkPolyData
from vtkmodules.vtkImagingStencil import vtkImageStencilToImage, vtkPolyDataToImageStencil


def read_surface(positions_file, triangles_file):
    points = vtkPoints()
    points.SetData(numpy_to_vtk(numpy.fromfile(positions_file).reshape(-1, 3), deep=True))
    corners = numpy.fromfile(triangles_file, numpy.uint32).astype(numpy.int64)
    faces = vtkCellArray()
    faces.SetData(3, numpy_to_vtkIdTypeArray(corners, deep=True))
    surface = vtkPolyData()
    surface.SetPoints(points)
    surface.SetPolys(faces)
    return surface


def mask_of(surface, cells, low, step):
    stencil = vtkPolyDataToImageStencil()
    stencil.SetInputData(surface)
    stencil.SetOutputOrigin(low + step / 2)
    stencil.SetOutputSpacing(step)
    stencil.SetOutputWholeExtent([0, cells - 1] * 3)
    image = vtkImageStencilToImage()
    image.SetInputConnection(stencil.GetOutputPort())
    image.SetInsideValue(1)
    image.SetOutsideValue(0)
    image.SetOutputScalarTypeToUnsignedChar()
    image.Update()
    return image.GetOutput()


def main(positions_file, triangles_file, cells, bounds, runs):
    surface = read_surface(positions_file, triangles_file)
    low, high = numpy.array(json.loads(bounds)).reshape(2, 3)
    step = (high - low) / int(cells)
    times = []
    for _ in range(int(runs)):
        start = time.perf_counter()
        mask = mask_of(surface, int(cells), low, step)
        times.append(1000 * (time.perf_counter() - start))
    inside = numpy.count_nonzero(vtk_to_numpy(mask.GetPointData().GetScalars()))
    print(json.dumps({"ms": min(times), "volume": inside * step.prod()}))


main(*sys.argv[1:])
