"""What a data set holds, as VTK sees it."""
import vtk


def fields(data, items):
    arrays = (data.GetArray(i) for i in range(data.GetNumberOfArrays()))
    return {a.GetName(): [x for i in items for x in a.GetTuple(i)] for a in arrays if a}


def describe(mesh):
    """Of the solid cells, if there are any."""
    sizes = vtk.vtkCellSizeFilter()
    sizes.SetInputData(mesh)
    sizes.Update()
    measured = sizes.GetOutput().GetCellData()
    cells = range(mesh.GetNumberOfCells())
    points = range(mesh.GetNumberOfPoints())
    solids = [cell for cell in cells if mesh.GetCell(cell).GetCellDimension() == 3]
    positions = [x for point in points for x in mesh.GetPoint(point)]
    if not solids:
        area, length = (sum(measured.GetArray(name).GetValue(cell) for cell in cells) for name in ('Area', 'Length'))
        return {'positions': positions, 'area': area, 'length': length}
    return {
        'positions': positions,
        'volumes': [abs(measured.GetArray('Volume').GetValue(cell)) for cell in solids],
        'pointFields': fields(mesh.GetPointData(), points),
        'cellFields': fields(mesh.GetCellData(), solids),
    }
