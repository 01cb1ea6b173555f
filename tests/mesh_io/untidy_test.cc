#include "mesh/topology.h"
#include "tests/mesh_io/mesh_files.h"

#include <numeric>
#include <random>

namespace heart_em {
namespace {

using Cells = std::vector<std::pair<int, std::vector<Index>>>; ///< VTK's type, and the points.

/// Each cell has its place in the file as its label.
std::string legacy_vtk(const std::vector<Vec3> &points, const Cells &cells, int first_number = 0) {
  std::string coordinates, lists, types, labels;
  std::size_t size = 0, label = 0;
  for (const Vec3 &x : points)
    coordinates += fmt::format("{}\n", fmt::join(x.entries, " "));
  for (const auto &[type, cell] : cells) {
    lists += fmt::format("\n{}", cell.size());
    for (const Index point : cell)
      lists += fmt::format(" {}", point + first_number);
    types += fmt::format("{}\n", type);
    labels += fmt::format("{}\n", ++label);
    size += cell.size() + 1;
  }
  return fmt::format("# vtk DataFile Version 3.0\n\nASCII\nDATASET UNSTRUCTURED_GRID\nPOINTS {0} "
                     "double\n{1}CELLS {2} {3}{4}\n"
                     "CELL_TYPES {2}\n{5}CELL_DATA {2}\nSCALARS label float\nLOOKUP_TABLE default\n{6}"
                     "SCALARS copy float\nLOOKUP_TABLE default\n{6}",
                     points.size(), coordinates, cells.size(), size, lists, types, labels);
}

/// Three cubes in a row: a hexahedron, two wedges, and five pyramids with two tetrahedra. The last face is a
/// side.
std::pair<std::vector<Vec3>, Cells> mixed_bar() {
  std::vector<Vec3> points;
  for (const double z : {0, 1, 2, 3})
    points.insert(points.end(), {{0, 0, z}, {1, 0, z}, {1, 1, z}, {0, 1, z}});
  points.push_back({0.5, 0.5, 2.5});
  return {points,
          {{12, {0, 1, 2, 3, 4, 5, 6, 7}},
           {13, {4, 5, 9, 7, 6, 10}},
           {13, {4, 9, 8, 7, 10, 11}},
           {14, {8, 9, 10, 11, 16}},
           {14, {8, 9, 13, 12, 16}},
           {14, {9, 10, 14, 13, 16}},
           {14, {10, 11, 15, 14, 16}},
           {14, {11, 8, 12, 15, 16}},
           {10, {12, 13, 14, 16}},
           {10, {12, 14, 15, 16}},
           {9, {0, 1, 5, 4}}}};
}

TEST_F(MeshFiles, MixedCellsBecomeTetrahedraThatFitInAnyNumbering) {
  const auto [points, cells] = mixed_bar();
  std::vector<Index> order(points.size());
  std::iota(order.begin(), order.end(), 0);
  for (unsigned seed = 0; seed < 40; ++seed) {
    std::ranges::shuffle(order, std::mt19937(seed));
    auto [shuffled_points, shuffled] = mixed_bar();
    for (std::size_t i = 0; i < order.size(); ++i)
      shuffled_points[order[i]] = points[i];
    for (auto &cell : shuffled)
      for (Index &point : cell.second)
        point = order[point];
    const auto [mesh, fields, notes, names] =
        read_mesh(folder.write("a.vtk", legacy_vtk(shuffled_points, shuffled, seed % 2)), 1);
    ASSERT_EQ(mesh.cells.width, 4);
    expect_straight_cells(mesh, 3);
    EXPECT_EQ(boundary_of(mesh).cells.size(), 28U) << "cells do not fit together";
    EXPECT_THAT(mesh.face_labels, ElementsAre(11, 11));
    EXPECT_TRUE(std::ranges::equal(mesh.cell_labels, fields.of_cells.at("copy").values));
    EXPECT_THAT(notes, Contains(HasSubstr("cut 8 hexahedra, wedges or pyramids")));
  }
}

TEST_F(MeshFiles, TetrahedraAcrossTheWrongDiagonalOfAQuadrilateralAreRefused) {
  auto [points, cells] = mixed_bar();
  cells = {cells[0], {10, {4, 5, 7, 16}}, {10, {5, 6, 7, 16}}};
  EXPECT_THAT(refusal(folder.write("a.vtk", legacy_vtk(points, cells))),
              HasSubstr("quadrilateral at (0.5, 0.5, 1)"));
}

TEST_F(MeshFiles, VoxelsAndIncompleteQuadraticCellsBecomeHexahedra) {
  const std::vector<Vec3> points = mixed_bar().first;
  Cells cells{{11, {0, 1, 3, 2, 4, 5, 7, 6}}, {25, {4, 5, 6, 7, 8, 9, 10, 11}}};
  cells[1].second.resize(20, 16);
  const MeshFile file = read_mesh(folder.write("a.vtk", legacy_vtk(points, cells)), 1);
  EXPECT_EQ(file.mesh.cells.width, 8);
  expect_straight_cells(file.mesh, 2);
  EXPECT_THAT(file.notes, Contains(HasSubstr("corners of 1 quadratic")));
}

TEST_F(MeshFiles, RepeatedCellsAndNodesAreMendedUnlessTheyMayBeMeant) {
  const auto file = write_pair();
  folder.write("pair.elem", "3\nTt 0 1 2 3 4\nTt 1 2 3 4 5\nTt 3 2 1 0 4\n");
  folder.write("pair.lon", "1 0 0\n0 1 0\n0 0 1\n");
  const MeshFile once = read_mesh(file, 1);
  EXPECT_THAT(once.notes, ElementsAre(HasSubstr("1 repeated cells")));
  EXPECT_THAT(once.fields.of_cells.at("fibre").values, ElementsAre(1, 0, 0, 0, 1, 0));
  folder.write("pair.elem", "3\nTt 0 1 2 3 4\nTt 1 2 3 4 5\nTt 3 2 1 0 6\n");
  EXPECT_THAT(refusal(file), HasSubstr("(0.25, 0.25, 0.25) is given twice, with the labels 4 and 6"));

  const std::vector<Vec3> points{{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1},
                                 {1, 0, 0}, {0, 1, 0}, {0, 0, 1}, {1, 1, 1}};
  const MeshFile loose =
      read_mesh(folder.write("a.vtk", legacy_vtk(points, {{10, {0, 1, 2, 3}}, {10, {4, 5, 6, 7}}})), 1);
  EXPECT_EQ(loose.mesh.n_points(), 5);
  EXPECT_THAT(loose.notes, Contains(HasSubstr("joined the cells")));
  const MeshFile slit =
      read_mesh(folder.write("a.vtk", legacy_vtk(points, {{10, {0, 1, 2, 3}}, {10, {1, 2, 6, 7}}})), 1);
  EXPECT_EQ(slit.mesh.n_points(), 6);
  EXPECT_THAT(slit.notes, Contains(HasSubstr("1 nodes lie on others, as at (0, 0, 1)")));
}

TEST_F(MeshFiles, DirectionsComeFromTablesAsPeopleSaveThem) {
  const auto mesh = write_pair();
  const auto input = [&](const std::string &text, const char *name = "fibre") {
    return MeshInput{.file = mesh, .field_files = {{name, folder.write("table.csv", text)}}};
  };
  using namespace std::string_literals;
  for (const std::string &text : {"0.6 0.8 0\n0 0 1"s, "x,y,z\r\n0.6, 0.8, 0\r\n\r\n0,0,1\r\n"s,
                                  "\xef\xbb\xbf"
                                  "0.6;0.8;0\n0;0;1\n;;\n"s,
                                  "My fibres\n\"f:0\"\t\"f:1\"\t\"f:2\"\n\"0.6\"\t0.8\t0\r0\t0\t1\r"s,
                                  "2 1\n1 .6 .8 0 0 0 1 0 0 0\n2 0 0 1 1 0 0 0 1 0\n"s})
    EXPECT_THAT(read_mesh(input(text), 1).fields.of_cells.at("fibre").values,
                ElementsAre(0.6, 0.8, 0, 0, 0, 1))
        << text;
  EXPECT_THAT(read_mesh(input("1 0 0 0 1 0\n0 1 0 0 0 1", "sheet"), 1).fields.of_cells.at("sheet").values,
              ElementsAre(0, 1, 0, 0, 0, 1));
  EXPECT_EQ(
      read_mesh(input("1 0 0\n1 0 0\n1 0 0\n1 0 0\n0 2 0\n", "f"), 1).fields.of_points.at("f").values[13], 2);

  for (const char *text : {"0,6;0,8;0,0\n0,0;0,0;1,0", "0,6 0,8 0,0\n0,0 0,0 1,0", "1\t0\t0\n0,6\t0,8\t0"})
    EXPECT_THAT(refusal(input(text)), HasSubstr("decimal point")) << text;
  EXPECT_THAT(refusal(input("1 0 0\n")), HasSubstr("has 1 rows, but pair.pts has 2 cells and 5 nodes"));
  EXPECT_THAT(refusal(input("1 0 0\n1 0\n")), HasSubstr("table.csv:2"));
  EXPECT_THAT(refusal(input("1 0 0 5\n1 0 0 5\n")), HasSubstr("does not count the rows"));
  EXPECT_THAT(refusal(input("20 30 5 1 0 0\n21 30 5 1 0 0\n")), HasSubstr("no positions"));
  EXPECT_THAT(refusal(input("1 0 0 0 1 0\n0 1 0 0 0 1", "f")),
              HasSubstr("fibre, sheet, and none is called \"f\""));
}

TEST_F(MeshFiles, FieldsOfAnotherFileAreMatchedByPosition) {
  const auto file = write_pair();
  Mesh part{{{1, 1, 1.000001}, {0, 0, 1}, {0, 1, 0}, {1, 0, 0}}, {4, {0, 1, 2, 3}}};
  write_vtu(folder.path() / "fibersLong.vtu", part, {{}, {{"FIB_DIR", {3, {1, 2, 3}}}}});
  write_vtu(folder.path() / "fibersSheet.vtu", part,
            {{{"FIB_DIR", {3, {1, 1, 1, 2, 2, 2, 3, 3, 3, 4, 4, 4}}}}});
  for (Vec3 &x : part.points)
    x = 10.0 * x;
  const auto other = folder.path() / "fib_of_another.vtu";
  write_vtu(other, part, {{}, {{"FIB_DIR", {3, {1, 2, 3}}}}});

  const MeshFile read = read_mesh(with_companions(file), 1);
  EXPECT_THAT(read.fields.of_cells.at("fibre").values, ElementsAre(0, 0, 0, 1, 2, 3));
  EXPECT_THAT(read.fields.of_points.at("sheet").values,
              ElementsAre(0, 0, 0, 4, 4, 4, 3, 3, 3, 2, 2, 2, 1, 1, 1));
  EXPECT_THAT(read.notes, Contains(HasSubstr("\"fibre\" is zero at 1 cells")));
  EXPECT_THAT(refusal({.file = file, .field_files = {{"f", other}}}),
              HasSubstr("its cells are not those of pair.pts"));
}

TEST_F(MeshFiles, ClaimsBeyondTheFileOrTheLimitsAreRefusedBeforeReading) {
  const std::string legacy = "# vtk DataFile Version 3.0\n\nASCII\nDATASET UNSTRUCTURED_GRID\n";
  for (
      const auto &[name, text] : std::map<std::string, std::string>{
          {"a.vtk", legacy + "POINTS 90000000 double\n0 0 0\n"},
          {"b.vtk", legacy + "POINTS 1 double\n0 0 0\nCELLS 1 2000000000\n"},
          {"c.vtk", legacy + "POINTS -1 double\n"},
          {"a.vtu",
           R"(<VTKFile type="UnstructuredGrid"><UnstructuredGrid><Piece NumberOfPoints="99999999999999999999">)"},
          {"c.vtu",
           R"(<VTKFile compressor="vtkZLibDataCompressor"><DataArray format="binary"> AAAAAQAA</DataArray>)"},
          {"d.vtu", R"(<VTKFile compressor="vtkZLibDataCompressor"><DataArray format="appended" offset="2"/>)"
                    R"(<AppendedData encoding="raw">_garbled data)"},
          {"a.ply", "ply\nformat ascii 1.0\nelement vertex 90000000\nend_header\n"},
          {"a.stl", std::string(80, '\0') + "\xff\xff\xff\x01"},
          {"a.msh", "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n90000000\n"},
          {"a.pts", "90000000\n0 0 0\n"}})
    EXPECT_THAT(refusal(folder.write(name, text)), AllOf(HasSubstr(name), HasSubstr("cannot hold")));

  const std::string compressed =
      R"(<VTKFile compressor="vtkZLibDataCompressor"><Piece NumberOfCells="100000001">)";
  EXPECT_THAT(refusal(folder.write("b.vtu", compressed + std::string(1 << 20, ' '))),
              HasSubstr("limit of 100 million"));
  for (const char *name : {"huge.vtu", "huge.msh", "huge.node", "huge.xdmf"}) {
    std::filesystem::resize_file(folder.write(name, ""), (std::size_t(16) << 30) + 1); // It takes no room.
    EXPECT_THAT(refusal(folder.path() / name), HasSubstr("larger than the limit"));
  }
}

TEST_F(MeshFiles, TextFormatsMayBeInUtf16WithAnyLineEnds) {
  const MeshFile given = read_mesh(write_pair(), 1);
  for (const char *name : {"a.msh", "a.xdmf", "a.node", "a.pts"})
    for (const std::string line_end : {"\r\n", "\r"}) {
      for (const auto &file : write_mesh(folder.path() / name, given, 1)) {
        std::string wide = "\xff\xfe";
        for (const char c : content_of(file))
          for (const char part : c == '\n' ? line_end : std::string{c})
            wide += {part, '\0'};
        folder.write(file.filename(), wide);
      }
      EXPECT_EQ(read_mesh(folder.path() / name, 1).mesh.cells.points, given.mesh.cells.points) << name;
    }
}

} // namespace
} // namespace heart_em
