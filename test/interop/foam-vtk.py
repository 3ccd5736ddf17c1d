"""Describes each case on standard input as VTK's OpenFOAM reader, and so ParaView, sees it."""
import json
import sys

from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkFiltersVerdict import vtkCellSizeFilter
from vtkmodules.vtkIOGeometry import vtkOpenFOAMReader


def arrays(data):
    return {data.GetArrayName(i): vtk_to_numpy(data.GetArray(i)).ravel().tolist() for i in range(data.GetNumberOfArrays())}


def leaves(blocks):
    for i in range(blocks.GetNumberOfBlocks()):
        block = blocks.GetBlock(i)
        if block.IsA("vtkMultiBlockDataSet"):
            yield from leaves(block)
        else:
            yield blocks.GetMetaData(i).Get(blocks.NAME()), block


def described(marker):
    reader = vtkOpenFOAMReader()
    reader.SetFileName(marker)
    reader.CreateCellToPointOff()
    reader.DecomposePolyhedraOff()
    reader.ReadZonesOn()
    reader.UpdateInformation()
    reader.EnableAllPatchArrays()
    reader.Update()
    blocks = dict(leaves(reader.GetOutput()))
    sizes = vtkCellSizeFilter()
    sizes.SetInputData(blocks.pop("internalMesh"))
    sizes.Update()
    mesh = sizes.GetOutput()
    return {
        "cellData": arrays(mesh.GetCellData()),
        "pointData": arrays(mesh.GetPointData()),
        "groups": {name: block.GetNumberOfCells() for name, block in blocks.items()},
    }


print(json.dumps([described(marker) for marker in json.load(sys.stdin)]))
