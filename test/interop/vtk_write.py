"""Has VTK and meshio write files into the current folder, and prints what each of them holds."""
import itertools
import json

import meshio
import numpy as np
import vtk
from vtk.util.numpy_support import numpy_to_vtk

from vtk_describe import describe

expected = {}


def add(data, name, values):
    array = numpy_to_vtk(np.ascontiguousarray(values), deep=True)
    array.SetName(name)
    data.AddArray(array)
    return array


def with_fields(mesh):
    """Every kind of attribute and type, with values that six digits of text hold exactly."""
    for data, count in ((mesh.GetPointData(), mesh.GetNumberOfPoints()), (mesh.GetCellData(), mesh.GetNumberOfCells())):
        def table(columns, dtype=float):
            return (np.arange(count * columns).reshape(count, columns) * 7 % 101 - 20).astype(dtype)

        data.SetScalars(add(data, 'température 100% #1', table(1) / 4))
        data.SetVectors(add(data, 'U', table(3) / 8))
        data.GetVectors().SetComponentName(1, 'only y')
        data.GetVectors().GetRange(-1)
        data.SetNormals(add(data, 'n', table(3, np.float32)))
        data.SetTCoords(add(data, 'uv', table(2, np.float32)))
        data.SetTensors(add(data, 'stress', table(6 if data is mesh.GetCellData() else 9)))
        ids = vtk.vtkIdTypeArray()
        ids.DeepCopy(numpy_to_vtk(np.arange(count)))
        ids.SetName('ids')
        data.SetGlobalIds(ids)
        for dtype in ('int8', 'uint8', 'int16', 'uint16', 'int32', 'int64'):
            add(data, dtype, table(2, dtype))
        bits, words = vtk.vtkBitArray(), vtk.vtkStringArray()
        bits.SetName('bits')
        words.SetName('words')
        for i in range(count):
            bits.InsertNextValue(i % 3 == 0)
            words.InsertNextValue('a b' * (i % 3 * 20))
        data.AddArray(bits)
        data.SetPedigreeIds(words)
    add(mesh.GetFieldData(), 'TIME', [0.5])
    return mesh


def points_of(coordinates):
    points = vtk.vtkPoints()
    points.SetData(numpy_to_vtk(np.array(coordinates, dtype=float), deep=True))
    return points


def id_list(ids):
    result = vtk.vtkIdList()
    for i in ids:
        result.InsertNextId(int(i))
    return result


def separate_cells(types):
    """One cell of each type, in the shape that VTK itself gives it, and sheared."""
    mesh, coordinates = vtk.vtkUnstructuredGrid(), []
    for place, name in enumerate(types):
        cell = getattr(vtk, name)()
        count = cell.GetNumberOfPoints()
        shape = np.array(cell.GetParametricCoords()[:3 * count]).reshape(count, 3)
        shape = np.round(shape * 64) / 64 * [1 + place, 2, 3] + [20 * place, 0, 0]
        if name == 'vtkWedge':
            shape = shape[[0, 2, 1, 3, 5, 4]]
        mesh.InsertNextCell(cell.GetCellType(), id_list(range(len(coordinates), len(coordinates) + count)))
        coordinates.extend(shape)
    mesh.SetPoints(points_of(coordinates))
    return mesh


def block(cell_type, order=1):
    source = vtk.vtkCellTypeSource()
    source.SetCellType(cell_type)
    source.SetCellOrder(order)
    source.SetBlocksDimensions(4, 2, 1)
    source.SetOutputPrecision(vtk.vtkAlgorithm.DOUBLE_PRECISION)
    source.Update()
    return source.GetOutput()


def mixed():
    mesh = separate_cells('vtkTriangle vtkTetra vtkVoxel vtkLine vtkHexahedron vtkWedge vtkVertex vtkPyramid '
                          'vtkPentagonalPrism vtkPixel vtkHexagonalPrism'.split())
    a, b, c, d = (mesh.GetPoints().InsertNextPoint(p) for p in ((0, 9, 0), (1, 9, 0), (0, 11, 0), (0, 9, 3)))
    mesh.InsertNextCell(vtk.VTK_POLYHEDRON, id_list([4, 3, a, c, b, 3, a, b, d, 3, b, c, d, 3, c, a, d]))
    mesh.InsertNextCell(vtk.VTK_LINE, id_list([a, b]))
    return mesh


def image(extent=(0, 4, 0, 3, 0, 2)):
    mesh = vtk.vtkImageData()
    mesh.SetExtent(extent)
    mesh.SetOrigin(1, -2, 0.5)
    mesh.SetSpacing(0.5, 2, 0.25)
    return mesh


def rectilinear():
    mesh = vtk.vtkRectilinearGrid()
    mesh.SetDimensions(4, 3, 2)
    for axis, planes in zip('XYZ', ([0, 1, 3, 7], [-1, 0.5, 1], [2, 5])):
        getattr(mesh, f'Set{axis}Coordinates')(numpy_to_vtk(np.array(planes, dtype=float), deep=True))
    return mesh


def curvilinear():
    mesh = vtk.vtkStructuredGrid()
    mesh.SetDimensions(4, 3, 2)
    mesh.SetPoints(points_of([(i * i + j / 2, 2 * j + k, 3 * k) for k in range(2) for j in range(3) for i in range(4)]))
    return mesh


def polydata():
    mesh = vtk.vtkPolyData()
    mesh.SetPoints(points_of([(i // 2, i % 2 * 3, 0) for i in range(12)]))
    mesh.AllocateEstimate(5, 6)
    for cell_type, ids in ((2, [0, 1]), (4, [0, 2, 4]), (7, [0, 2, 3, 1]), (7, [2, 4, 3]), (6, [5, 4, 7, 6, 9, 8])):
        mesh.InsertNextCell(cell_type, id_list(ids))
    return mesh


def save(writer, name, mesh):
    writer.SetInputData(mesh)
    writer.SetFileName(name)
    assert writer.Write() == 1, name
    expected[name] = describe(mesh)


def save_legacy(stem, mesh):
    for version, binary in itertools.product((42, 51), (False, True)):
        writer = vtk.vtkGenericDataObjectWriter() if version == 51 else getattr(
            vtk, mesh.GetClassName().replace('ImageData', 'StructuredPoints') + 'Writer')()
        writer.SetFileVersion(version)
        writer.SetFileType(vtk.VTK_BINARY if binary else vtk.VTK_ASCII)
        save(writer, f"{stem}-{version}-{'binary' if binary else 'text'}.vtk", mesh)


def xml_writer(mesh, prefix=''):
    return getattr(vtk, f'vtkXML{prefix}{mesh.GetClassName()[3:]}Writer')()


def save_xml(stem, mesh, every_way=False):
    ways = [('Ascii', 'None', 'Little', 32), ('Appended', 'ZLib', 'Little', 32), ('Raw', 'None', 'Big', 64)]
    if every_way:
        ways += itertools.product(('Binary', 'Appended', 'Raw'), ('None', 'ZLib', 'LZ4'), ('Little', 'Big'), (32, 64))
    for mode, compressor, order, header in ways:
        writer = xml_writer(mesh)
        getattr(writer, 'SetDataModeTo' + mode.replace('Raw', 'Appended'))()
        writer.SetEncodeAppendedData(mode != 'Raw')
        getattr(writer, 'SetCompressorTypeTo' + compressor)()
        getattr(writer, f'SetByteOrderTo{order}Endian')()
        writer.SetHeaderType(header)
        writer.SetBlockSize(256)
        save(writer, f'{stem}-{mode}-{compressor}-{order}-{header}.{writer.GetDefaultFileExtension()}', mesh)


def save_pieces(stem, source):
    """As one file with three pieces and as an index, without and with ghost cells."""
    source.Update()
    whole = describe(source.GetOutputDataObject(0))
    for prefix, ghosts in itertools.product(('', 'P'), (0, 1)):
        writer = xml_writer(source.GetOutputDataObject(0), prefix)
        writer.SetInputConnection(source.GetOutputPort())
        writer.SetNumberOfPieces(3)
        writer.SetGhostLevel(ghosts)
        if prefix:
            writer.SetEndPiece(2)
            writer.SetUseSubdirectory(ghosts == 1)
        name = f'pieces-{stem}-{prefix}{ghosts}.{writer.GetDefaultFileExtension()}'
        writer.SetFileName(name)
        source.Modified()
        assert writer.Write() == 1, name
        expected[name] = whole


def piped(source, algorithm):
    algorithm.SetInputConnection(source.GetOutputPort())
    return algorithm


def save_with_meshio():
    mesh = with_fields(separate_cells('vtkTriangle vtkTetra vtkHexahedron vtkWedge vtkPyramid'.split()))
    for data in (mesh.GetPointData(), mesh.GetCellData()):
        for name in ('bits', 'words', 'température 100% #1', 'uv', 'int8', 'uint8', 'int16', 'uint16', 'int32', 'int64'):
            data.RemoveArray(name)
        add(data, 'tag', np.arange(data.GetNumberOfTuples(), dtype='int32'))
    save(xml_writer(mesh), 'for-meshio.vtu', mesh)
    theirs = meshio.read('for-meshio.vtu')
    ways = {f'{binary}-{compression}-{header}.vtu': (meshio.vtu.write, dict(binary=binary, compression=compression, header_type=header))
            for binary, compression, header in itertools.product((False, True), (None, 'zlib'), (None, 'UInt64'))}
    ways |= {f'{binary}-{version}.vtk': (meshio.vtk.write, dict(binary=binary, fmt_version=version))
             for binary, version in itertools.product((False, True), ('4.2', '5.1'))}
    for name, (write, options) in ways.items():
        write(f'meshio-{name}', theirs, **options)
        expected[f'meshio-{name}'] = expected['for-meshio.vtu']
    meshio.vtu.write('lzma.vtu', theirs, compression='lzma')

    faces = [[0, 2, 1], [0, 1, 3], [1, 2, 3], [2, 0, 3]]
    polyhedra = meshio.Mesh(np.array([[0., 0, 0], [1, 0, 0], [0, 2, 0], [0, 0, 3]]), [('polyhedron4', [np.array(faces)])])
    meshio.vtu.write('meshio-polyhedra.vtu', polyhedra)
    expected['meshio-polyhedra.vtu'] = {'volumes': [1], 'pointFields': {}, 'cellFields': {}}


for stem, make in dict(mixed=mixed, image=image, rectilinear=rectilinear, curvilinear=curvilinear, polydata=polydata,
                       flat=lambda: image((0, 3, 0, 0, 0, 2))).items():
    dataset = with_fields(make())
    save_legacy(stem, dataset)
    # VTK 9.1 crashes on writing pedigree ids of text to XML.
    for data in (dataset.GetPointData(), dataset.GetCellData()):
        data.SetActiveAttribute(-1, data.PEDIGREEIDS)
    save_xml(stem, dataset, every_way=stem == 'mixed')

turned = image((2, 5, -1, 1, 3, 4))
save_legacy('shifted', turned)
turned.SetDirectionMatrix(0, -1, 0, 0, 0, 1, -1, 0, 0)
save_xml('turned', turned)

coloured = image()
coloured.GetCellData().SetScalars(add(coloured.GetCellData(), 'rgb', (np.arange(72).reshape(24, 3) * 3).astype('uint8')))
table = vtk.vtkLookupTable()
table.Build()
coloured.GetCellData().GetScalars().SetLookupTable(table)
save_legacy('coloured', coloured)

for name in ('QUADRATIC_TETRA QUADRATIC_HEXAHEDRON QUADRATIC_WEDGE QUADRATIC_PYRAMID QUADRATIC_QUAD LAGRANGE_TRIANGLE '
             'LAGRANGE_QUADRILATERAL LAGRANGE_TETRAHEDRON LAGRANGE_HEXAHEDRON LAGRANGE_WEDGE BEZIER_TRIANGLE '
             'BEZIER_TETRAHEDRON BEZIER_HEXAHEDRON').split():
    curved = block(getattr(vtk, 'VTK_' + name), 3)
    save(xml_writer(curved), f'curved-{name}.vtu', curved)

wavelet = vtk.vtkRTAnalyticSource()
wavelet.SetWholeExtent(-2, 4, 0, 3, 1, 3)
save_pieces('image', wavelet)
save_pieces('grid', piped(wavelet, vtk.vtkImageDataToPointSet()))
save_pieces('cells', piped(wavelet, vtk.vtkAppendFilter()))
sphere = vtk.vtkSphereSource()
sphere.SetThetaResolution(12)
save_pieces('sphere', piped(sphere, vtk.vtkExtractPolyDataPiece()))
save_with_meshio()
print(json.dumps(expected))
