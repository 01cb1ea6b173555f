#include "tests/mesh_io/mesh_files.h"
#include "tests/mesh_io/xdmf_sample.h"

#include <hdf5.h>

namespace heart_em {
namespace {

MeshFile slab_with_fibres(CellKind kind, int degree) {
  const Mesh linear = slab({{1e-3, 2e-3, 3e-3}, kind}, 1e-3).mesh;
  MeshFile file{degree == 1 ? linear : quadratic_mesh(linear)};
  file.names.of_faces[file.mesh.face_labels[0]] = "left";
  for (Index i = 0; i < file.mesh.cells.size(); ++i) {
    file.mesh.cell_labels[i] = 3 + i % 2;
    for (const double x : {std::cos(i), std::sin(i), 0.0})
      file.fields.of_cells.try_emplace("fibre", MeshField{3}).first->second.values.push_back(x);
  }
  return file;
}

std::map<int, double> area_by_label(const Mesh &mesh) {
  std::map<int, double> areas;
  const ShapePoint centre = Element::of_faces(mesh).quadrature(1)[0];
  for (Index i = 0; i < mesh.faces.size(); ++i) {
    const Mat3 t = tangents_at(centre, mesh.points, mesh.faces[i]);
    areas[mesh.face_labels[i]] += std::round(1e9 * centre.weight * norm(cross(t[0], t[1])));
  }
  return areas;
}

TEST_F(MeshFiles, EveryFormatReadsBackWhatIsWritten) {
  for (const std::string ending : {".vtu", ".vtk", ".msh", ".xdmf", ".node", ".pts"})
    for (const CellKind kind : {CellKind::tetrahedra, CellKind::hexahedra})
      for (const int degree : {1, 2}) {
        const MeshFile given = slab_with_fibres(kind, degree);
        const int width = given.mesh.cells.width;
        const auto file = folder.path() / fmt::format("cœur {}{}", width, ending);
        SCOPED_TRACE(file.string());
        const auto written = write_mesh(file, given, 1e-6);
        EXPECT_THAT(files_of({file}), testing::UnorderedElementsAreArray(written));
        const MeshFile read = read_mesh(file, 1e-6);
        expect_straight_cells(read.mesh, 6e-9);
        EXPECT_EQ(area_by_label(read.mesh), area_by_label(given.mesh));
        EXPECT_EQ(read.names.of_faces == given.names.of_faces, ending == ".msh" || ending == ".pts");

        const bool is_cut = kind == CellKind::hexahedra && (ending == ".node" || ending == ".pts");
        ASSERT_EQ(read.mesh.cells.size(), given.mesh.cells.size() * (is_cut ? 6 : 1));
        for (Index i = 0; i < read.mesh.cells.size(); ++i) {
          const Index source = is_cut ? i / 6 : i;
          ASSERT_EQ(read.mesh.cell_labels[i], given.mesh.cell_labels[source]);
          ASSERT_TRUE(ending == ".node" ||
                      read.fields.of_cells.at("fibre").values[3 * i + 1] == std::sin(source));
        }
        if (ending == ".xdmf")
          expect_cuts_refused(file, 2);
      }
  EXPECT_THAT(test::error_text(ExitCode::bad_input, [&] { write_mesh(folder.path() / "a.inp", {}, 1); }),
              HasSubstr(".msh"));
}

TEST_F(MeshFiles, OpenCarpIsReadWithItsFibresAndSurfaces) {
  const auto file = write_pair();
  folder.write("pair.elem", "4\r\nTt 1 2 3 4 4.0\r\nLn 1 2 0\r\nTr 1 2 4 1\r\nTt 2 3 4 5\r\n");
  folder.write("pair.lon", "2\n1 0 0 0 1 0\n0 0 0 0 0 0\n0 0 0 0 0 0\n0 1 0 0 0 1\n");
  folder.write("pair_base.surf", "1\nTr 1 2 3\n");
  folder.write("pair.surf", "1 top\nTr 2 3 5\n1 side\nTr 3 4 5\n");
  folder.write("pair_fine.pts", "");
  folder.write("pair_fine.base.surf", "1\nTr 70 80 90\n");
  const auto [mesh, fields, notes, names] = read_mesh(file, 1);
  EXPECT_THAT(mesh.cell_labels, ElementsAre(4, 0));
  EXPECT_THAT(mesh.face_labels, ElementsAre(1, 2, 3, 4));
  EXPECT_THAT(names.of_faces, ElementsAre(Pair(2, "top"), Pair(3, "side"), Pair(4, "base")));
  EXPECT_EQ(area_vector(mesh.points, mesh.faces[3]), (Vec3{0, 0, -0.5}));
  EXPECT_THAT(fields.of_cells.at("sheet").values, ElementsAre(0, 1, 0, 0, 0, 1));
  EXPECT_THAT(notes, ElementsAre(HasSubstr("numbered from 1"), HasSubstr("2 (top), 3 (side), 4 (base)")));
  EXPECT_EQ(read_surface(folder.path() / "pair_base.surf", 1).triangles.size(), 1);

  const auto with = [&](const std::string &name, const std::string &text) {
    folder.write(name, text);
    return refusal(file);
  };
  EXPECT_THAT(with("pair.surf", "1\nTr 2 3 6\n"), AllOf(HasSubstr("pair.surf:2"), HasSubstr("no node 6")));
  EXPECT_THAT(with("pair.lon", "1\n1 0 0\n"), AllOf(HasSubstr("pair.lon"), HasSubstr("1 rows")));
  EXPECT_THAT(with("pair.elem", "1\nTt 0 1 2 3 1\nTt 1 2 3 4 1\n"), HasSubstr("pair.elem:3: goes on"));
  EXPECT_THAT(with("pair.elem", "2\nTt 0 1 2\nTt 1 2 3 4 1\n"), HasSubstr("pair.elem:2: the row ends early"));
  EXPECT_THAT(with("pair.elem", "1\nOc 0 1 2 3 4 0\n"), HasSubstr("\"Oc\""));
  EXPECT_THAT(with("pair.pts", "1\n0,5 0 0\n"), HasSubstr("decimal point"));
}

TEST_F(MeshFiles, OpenCarpHexahedraMayListTheirTopEitherWayRound) {
  const auto file = folder.write("a.pts", "8\n0 0 0\n1 0 0\n1 1 0\n0 1 0\n0 0 1\n1 0 1\n1 1 1\n0 1 1\n");
  for (const char *cell : {"Hx 0 1 2 3 4 5 6 7 1", "Hx 4 5 6 7 0 3 2 1 1"}) {
    folder.write("a.elem", fmt::format("1\n{}\n", cell));
    expect_straight_cells(read_mesh(file, 1).mesh, 1);
  }
  folder.write("a.elem", "2\nPr 0 1 2 4 6 5 1\nPr 0 2 3 4 7 6 1\n");
  expect_straight_cells(read_mesh(file, 1).mesh, 1);
}

void write_hdf5(const std::filesystem::path &path, const std::map<std::string, std::vector<double>> &arrays) {
  const hid_t file = H5Fcreate(path.c_str(), H5F_ACC_TRUNC, H5P_DEFAULT, H5P_DEFAULT);
  for (const auto &[name, values] : arrays) {
    const hsize_t size = values.size();
    const hid_t space = H5Screate_simple(1, &size, nullptr);
    const hid_t data = H5Dcreate(file, name.c_str(), name == "x" ? H5T_IEEE_F32BE : H5T_STD_I64LE, space,
                                 H5P_DEFAULT, H5P_DEFAULT, H5P_DEFAULT);
    H5Dwrite(data, H5T_NATIVE_DOUBLE, H5S_ALL, H5S_ALL, H5P_DEFAULT, values.data());
    H5Dclose(data);
    H5Sclose(space);
  }
  H5Fclose(file);
}

TEST_F(MeshFiles, XdmfJoinsItsGrids) {
  const std::string &grids = test::xdmf_grids;
  write_hdf5(folder.path() / "a.h5",
             {{"x", {0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1, 1, 1, 1}}, {"cells", {0, 1, 2, 3, 1, 2, 3, 4}}});
  const MeshFile file = read_mesh(folder.write("a.xdmf", grids), 1);
  expect_straight_cells(file.mesh, 0.5);
  EXPECT_EQ(read_mesh(folder.write("c.xdmf", test::xdmf_grids_without_hdf5()), 1).mesh.points,
            file.mesh.points);
  EXPECT_THAT(file.mesh.cell_labels, ElementsAre(6, 7));
  EXPECT_THAT(file.mesh.face_labels, ElementsAre(10, 0));
  EXPECT_THAT(file.fields.of_cells.at("f0").values, ElementsAre(1, 0, 0, 0, 1, 0));

  const auto with = [&](const std::string &from, const std::string &to) {
    return refusal(folder.write("b.xdmf", std::string(grids).replace(grids.find(from), from.size(), to)));
  };
  EXPECT_THAT(with("a.h5:/x", "a.h5:/y"), HasSubstr("a.h5: has no data set \"/y\""));
  EXPECT_THAT(with("a.h5:/x", "b.h5:/x"), HasSubstr("b.h5: cannot be read"));
  EXPECT_THAT(with("a.h5:/x", "a.xdmf:/x"), HasSubstr("no HDF5 file"));
  EXPECT_THAT(with("\"5 3\"", "\"50000000 3\""), HasSubstr("holds 15 numbers"));
  EXPECT_THAT(with("\"5 3\"", "\"5000000000 3\""), HasSubstr("limit"));
  EXPECT_THAT(with(">7 6<", ">7<"), HasSubstr("b.xdmf:12: announces 2 numbers, but holds 1"));
  EXPECT_THAT(with("4 3 2 1 0", "4 3 2 0 0"), HasSubstr("several volume meshes"));
  EXPECT_THAT(with("Grid[@Name='mesh']", "Grid[@Name='parts']"), HasSubstr("circle"));
  EXPECT_THAT(with("Grid[@Name='mesh']", "/*[//*[//*]]"), HasSubstr("plain path"));
  EXPECT_THAT(with("<xi:include", "<xi:include href='other.xml'"), HasSubstr("other.xml"));
  EXPECT_THAT(with("\"Triangle\"", "\"3DSMesh\""), HasSubstr("3dsmesh"));
  EXPECT_THAT(refusal(folder.path() / "a.h5"), HasSubstr("Give the .xdmf file"));
}

std::string vtp(const std::string &points, const std::string &arrays) {
  return R"(<VTKFile type="PolyData"><PolyData><Piece NumberOfPoints="3" NumberOfPolys="1"><CellData>)" +
         arrays +
         R"(<DataArray type="Int32" Name="GlobalElementID" format="ascii">2</DataArray></CellData><Points>
         <DataArray type="Float32" NumberOfComponents="3" format="ascii">)" +
         points + R"(</DataArray></Points><Polys>
         <DataArray type="Int32" Name="connectivity" format="ascii">0 1 2</DataArray>
         <DataArray type="Int32" Name="offsets" format="ascii">3</DataArray></Polys></Piece></PolyData></VTKFile>)";
}

TEST_F(MeshFiles, AFolderOfSimVascularGivesItsSurfacesLabelsAndNames) {
  const auto complete = folder.path() / "mesh-complete";
  std::filesystem::create_directories(complete / "mesh-surfaces");
  write_vtu(complete / "mesh-complete.mesh.vtu", read_mesh(write_pair(), 0.1).mesh);
  folder.write("mesh-complete/mesh-surfaces/base.vtp", vtp("0 .1 0 0 0 0 .1 0 0", ""));
  folder.write("mesh-complete/mesh-surfaces/epi.vtp",
               vtp(".1 .1 .1 0 0 .1 .1 0 0",
                   R"(<DataArray type="Int32" Name="ModelFaceID" format="ascii">1</DataArray>)"));
  for (const auto &path : {folder.path(), complete, complete / "mesh-complete.mesh.vtu"}) {
    const MeshFile file = read_mesh(path, 1);
    EXPECT_THAT(file.mesh.face_labels, ElementsAre(2, 1));
    EXPECT_THAT(file.names.of_faces, ElementsAre(Pair(1, "epi"), Pair(2, "base")));
    EXPECT_LT(area_vector(file.mesh.points, file.mesh.faces[0])[2], -0.0049);
    EXPECT_EQ(files_of({path}).size(), 3U);
  }
  EXPECT_THAT(read_surface(complete / "mesh-surfaces", 1).points, testing::SizeIs(5));
  folder.write("mesh-complete/mesh-surfaces/endo.vtp", vtp("0 100 0 0 0 100 100 0 0", ""));
  EXPECT_THAT(refusal(complete), AllOf(HasSubstr("endo.vtp"), HasSubstr("same unit")));
}

TEST_F(MeshFiles, SurfacesAreLabelledByTheirParts) {
  const auto facet = [](const char *third) {
    return fmt::format(
        "facet normal 0 0 1\nouter loop\nvertex 0 0 0\nvertex 1 0 0\nvertex {}\nendloop\nendfacet\n", third);
  };
  const auto stl = folder.write("a.stl", "solid endo\n" + facet("0 1 0") + facet("0 1 0") + facet("0 0 0") +
                                             "endsolid\nsolid epi\n" + facet("0 0 1") + "endsolid\n");
  const SurfaceFile solids = read_surface(stl, 2);
  EXPECT_THAT(solids.points, AllOf(testing::SizeIs(4), Contains(Vec3{0, 0, 2})));
  EXPECT_THAT(solids.labels, ElementsAre(1, 2));
  EXPECT_THAT(solids.names, ElementsAre(Pair(1, "endo"), Pair(2, "epi")));
  EXPECT_THAT(solids.notes, ElementsAre(HasSubstr("1 triangles with two equal"), HasSubstr("1 repeated")));
  EXPECT_THAT(refusal(stl), HasSubstr("only a surface"));

  std::string binary(84 + 50, '\0');
  binary[80] = 1;
  for (const int at : {84 + 24, 84 + 40})
    binary.replace(at + 2, 2, "\x80\x3f"); // 1.0f
  EXPECT_THAT(read_surface(folder.write("b.stl", binary), 1).points,
              ElementsAre(Vec3{}, Vec3{1, 0, 0}, Vec3{0, 1, 0}));
  expect_cuts_refused(folder.path() / "b.stl", 0);

  const std::string corners = "v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nv 0 0 1\n";
  const SurfaceFile groups = read_surface(
      folder.write("a.obj", corners + "g base\nf 1 2 3 4\ng wall\nf 1 2 5\ng base\nf 2 3 5\n"), 1);
  EXPECT_THAT(groups.labels, ElementsAre(1, 1, 2, 1));
  EXPECT_THAT(groups.names, ElementsAre(Pair(1, "base"), Pair(2, "wall")));
  EXPECT_THAT(
      read_surface(folder.write("b.obj", corners + "usemtl a\nf 1 2 3\nusemtl b\nf 1 2 5\n"), 1).names,
      ElementsAre(Pair(1, "a"), Pair(2, "b")));

  const auto ply = folder.write(
      "a.ply",
      "ply\nformat ascii 1.0\nelement vertex 4\nproperty float x\nproperty float y\n"
      "property float z\nelement face 2\nproperty list uchar int vertex_indices\nproperty uchar "
      "red\nproperty uchar green\n"
      "property uchar blue\nend_header\n0 0 0\n1 0 0\n0 1 0\n0 0 1\n3 0 1 2 255 0 0\n3 0 1 3 0 0 255\n");
  EXPECT_THAT(read_surface(ply, 1).labels, ElementsAre(0xff0000, 0x0000ff));
  using namespace std::string_literals;
  const auto packed = folder.write(
      "b.ply", "ply\r\nformat binary_big_endian 1.0\r\ncomment x\r\nelement vertex 3\r\nproperty char x\r\n"
               "property char y\r\nproperty short z\r\nelement face 1\r\nproperty list uchar uchar "
               "vertex_index\r\nproperty short label\r\n"
               "end_header\r\n\0\0\0\0\1\0\0\0\0\xff\1\0\3\0\1\2\0\7"s);
  EXPECT_THAT(read_surface(packed, 1).points, Contains(Vec3{0, -1, 256}));
  EXPECT_THAT(read_surface(packed, 1).labels, ElementsAre(7));
  expect_cuts_refused(packed, 0);
  expect_cuts_refused(ply, 4);
  const std::string polydata =
      "# vtk DataFile Version 3.0\n\nASCII\nDATASET POLYDATA\nPOINTS 4 float\n0 0 0 1 0 0 0 1 0 1 1 0\n";
  EXPECT_THAT(
      read_surface(folder.write("a.vtk", polydata + "TRIANGLE_STRIPS 1 5\n4 0 1 2 3\n"), 1).triangles.points,
      ElementsAre(0, 1, 2, 2, 1, 3));
  expect_cuts_refused(folder.write("a.vtk", polydata + "POLYGONS 2 8\n3 0 1 2\n3 2 1 3"), 0);
  EXPECT_THAT(refusal(folder.write("a.vtk", polydata + "POLYGONS 2 8\n0 0 1 2\n3 2 1 3")),
              HasSubstr("a.vtk:8: the cells do not add up"));
  expect_cuts_refused(folder.write("a.vtp", vtp("0 0 0 1 0 0 0 1 0", "")), 0);
}

} // namespace
} // namespace heart_em
