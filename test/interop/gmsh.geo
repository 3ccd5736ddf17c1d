// Three unit cubes in a row: of hexahedra, of prisms, and of tetrahedra with pyramids.
SetFactory("Built-in");
Mesh.MeshSizeMax = 0.6;
Point(1) = {0, 0, 0};
edge[] = Extrude {0, 1, 0} { Point{1}; Layers{2}; };
quadrangles[] = Extrude {1, 0, 0} { Curve{edge[1]}; Layers{2}; Recombine; };
triangles[] = Extrude {1, 0, 0} { Curve{quadrangles[0]}; Layers{2}; };
hexahedra[] = Extrude {0, 0, 1} { Surface{quadrangles[1]}; Layers{2}; Recombine; };
prisms[] = Extrude {0, 0, 1} { Surface{triangles[1]}; Layers{2}; Recombine; };
side[] = Surface In BoundingBox {1.9, -1, -1, 2.1, 2, 2};
free[] = Extrude {1, 0, 0} { Surface{side[0]}; };
Physical Volume("all cells") = {hexahedra[1], prisms[1], free[1]};
Physical Volume("prisms") = {prisms[1]};
Physical Surface("inlet") = Surface In BoundingBox {-0.1, -1, -1, 0.1, 2, 2};
Mesh 3;
