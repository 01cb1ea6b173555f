#include "tests/mesh_io/mesh_files.h"

#include <gmsh.h>

namespace heart_em {
namespace {

/// A box of 1 x 2 x 3 with the label 7, whose bottom has the labels 3 and 4.
void make_box_in_gmsh(bool hexahedra, int degree) {
  namespace geo = gmsh::model::geo;
  gmsh::clear();
  gmsh::vectorpair line, surface, box;
  geo::extrude({{0, geo::addPoint(0, 0, 0)}}, 1, 0, 0, line, {2});
  geo::extrude({line[1]}, 0, 2, 0, surface, {2}, {}, hexahedra);
  geo::extrude({surface[1]}, 0, 0, 3, box, {1}, {}, hexahedra);
  geo::synchronize();
  gmsh::model::addPhysicalGroup(3, {box[1].second}, 7);
  gmsh::model::addPhysicalGroup(2, {surface[1].second}, 3);
  gmsh::model::addPhysicalGroup(2, {surface[1].second}, 4);
  gmsh::model::setPhysicalName(3, 7, "the wall");
  gmsh::model::mesh::generate(3);
  gmsh::model::mesh::setOrder(degree);
}

/// Saves the mesh with twice the position as a field on its nodes.
void save_with_field(const std::filesystem::path &file) {
  std::vector<std::size_t> tags;
  std::vector<double> values, unused;
  gmsh::model::mesh::getNodes(tags, values, unused);
  for (double &value : values)
    value *= 2;
  std::string model;
  gmsh::model::getCurrent(model);
  const int view = gmsh::view::add("twice x");
  gmsh::view::addHomogeneousModelData(view, 0, model, "NodeData", tags, values);
  gmsh::view::write(view, file);
  gmsh::view::remove(view);
}

TEST_F(MeshFiles, ReadsWhatGmshWrites) {
  gmsh::initialize(0, nullptr, false);
  gmsh::option::setNumber("General.Terminal", 0);
  const auto file = folder.path() / "box.msh";
  for (const int width : {4, 10, 8, 27})
    for (const double version : {2.2, 4.1})
      for (const int is_binary : {0, 1}) {
        SCOPED_TRACE(fmt::format("{} points, format {}, binary {}", width, version, is_binary));
        const bool hexahedra = width == 8 || width == 27;
        make_box_in_gmsh(hexahedra, width < 10 ? 1 : 2);
        gmsh::option::setNumber("Mesh.MshFileVersion", version);
        gmsh::option::setNumber("Mesh.Binary", is_binary);
        save_with_field(file);
        const auto [mesh, fields, notes, names] = read_mesh(file, 1e-3);
        ASSERT_EQ(mesh.cells.width, width);
        expect_straight_cells(mesh, 6e-9);
        EXPECT_THAT(mesh.cell_labels, Each(7));
        EXPECT_THAT(names.of_cells, ElementsAre(Pair(7, "the wall")));
        for (const int label : {3, 4})
          EXPECT_EQ(std::ranges::count(mesh.face_labels, label), hexahedra ? 4 : 8);
        const Mat3 t = tangents_at(Element::of_faces(mesh).quadrature(1)[0], mesh.points, mesh.faces[0]);
        EXPECT_NEAR(normalized(cross(t[0], t[1]))[2], -1, 1e-9);
        for (Index i = 0; i < mesh.n_points(); ++i)
          ASSERT_NEAR(fields.of_points.at("twice x").values[3 * i + 1], 2e3 * mesh.points[i][1], 1e-9);
        gmsh::write(file);
        expect_cuts_refused(file, 2);
      }
}

TEST_F(MeshFiles, GmshReadsWhatWeWrite) {
  gmsh::initialize(0, nullptr, false);
  gmsh::option::setNumber("General.Terminal", 0);
  for (const CellKind kind : {CellKind::tetrahedra, CellKind::hexahedra}) {
    const Mesh mesh = quadratic_mesh(slab({{1, 2, 3}, kind}, 1).mesh);
    write_mesh(folder.path() / "ours.msh", {mesh, {}, {}, {{{mesh.cell_labels[0], "wall"}}}}, 1);
    gmsh::clear();
    gmsh::open(folder.path() / "ours.msh");
    std::string name;
    gmsh::model::getPhysicalName(3, mesh.cell_labels[0], name);
    EXPECT_EQ(name, "wall");
    std::vector<double> jacobians, determinants, places, points, weights;
    const int type = kind == CellKind::tetrahedra ? 11 : 12;
    gmsh::model::mesh::getIntegrationPoints(type, "Gauss2", points, weights);
    gmsh::model::mesh::getJacobians(type, points, jacobians, determinants, places);
    EXPECT_THAT(determinants, AllOf(testing::SizeIs(weights.size() * mesh.cells.size()),
                                    Each(testing::DoubleNear(type == 11 ? 1 : 0.125, 1e-9))));
  }
}

TEST_F(MeshFiles, VtuKeepsEveryElementWithItsLabelsAndFields) {
  const auto file = folder.path() / "slab.vtu";
  for (const CellKind kind : {CellKind::tetrahedra, CellKind::hexahedra})
    for (const Mesh &mesh :
         {slab({{1, 2, 3}, kind}, 1).mesh, quadratic_mesh(slab({{1, 2, 3}, kind}, 1).mesh)}) {
      MeshFields fields{{{"height", {}}}, {{"pair", {2}}}};
      for (const Vec3 &x : mesh.points)
        fields.of_points["height"].values.push_back(x[2] / 7);
      for (int i = 0; i < 2 * mesh.cells.size(); ++i)
        fields.of_cells["pair"].values.push_back(i);
      write_vtu(file, mesh, fields);
      const MeshFile read = read_mesh(file, 1);
      EXPECT_EQ(read.mesh.points, mesh.points);
      EXPECT_EQ(read.mesh.cells.points, mesh.cells.points);
      EXPECT_EQ(read.mesh.cell_labels, mesh.cell_labels);
      EXPECT_EQ(read.mesh.face_labels, mesh.face_labels);
      EXPECT_EQ(read.fields.of_points.at("height").values, fields.of_points["height"].values);
      EXPECT_EQ(read.fields.of_cells.at("pair").values, fields.of_cells["pair"].values);
    }
  expect_cuts_refused(file, 2);
  EXPECT_THAT(test::error_text(ExitCode::failed,
                               [&] { write_vtu(folder.path() / "absent/a.vtu", read_mesh(file, 1).mesh); }),
              HasSubstr("cannot be written"));
}

const std::string legacy_points = "# vtk DataFile Version 3.0\ntitle\nASCII\nDATASET UNSTRUCTURED_GRID\n"
                                  "POINTS 5 float\n0 0 0 1 0 0 0 1 0 0 0 1 1 1 1\n";
const std::string legacy_cells = legacy_points + "CELLS 2 10\n4 0 1 2 3\n4 1 2 3 4\nCELL_TYPES 2\n10 10\n";
std::string legacy_array(const std::string &name, const std::string &values) {
  return fmt::format("SCALARS {} float\nLOOKUP_TABLE default\n{}\n", name, values);
}

TEST_F(MeshFiles, VtkLabelsComeFromTheNamedTheCustomaryOrTheOnlyArray) {
  const std::string one =
      legacy_cells + "CELL_DATA 2\n" + legacy_array("size", "0.5 2") + legacy_array("part", "4.0 5.0");
  EXPECT_THAT(read_mesh(folder.write("a.vtk", one), 1).mesh.cell_labels, ElementsAre(4, 5));
  const auto two = folder.write("b.vtk", one + legacy_array("zone", "6 7"));
  EXPECT_THAT(refusal(two), HasSubstr("part, zone"));
  EXPECT_THAT(refusal(two, "zome"), HasSubstr("Did you mean \"zone\""));
  EXPECT_THAT(read_mesh(two, 1, "zone").mesh.cell_labels, ElementsAre(6, 7));
  EXPECT_THAT(read_mesh(folder.write("c.vtk", one + legacy_array("elemTag", "8 9")), 1).mesh.cell_labels,
              ElementsAre(8, 9));
  expect_cuts_refused(folder.write("d.vtk", legacy_cells), 3);
}

TEST_F(MeshFiles, UntidyTetgenIsMendedAloud) {
  for (const int first : {0, 1}) {
    const auto numbered = [&](const char *text) {
      return fmt::format(fmt::runtime(text), first, first + 1, first + 2, first + 3, first + 4, first + 5);
    };
    const auto file = folder.write(
        "a.node", numbered("# nodes\r\n6 3 0 1\r\n{0} 9 9 9 0\r\n{1} 0 0 0 0\r\n{2} 1 0 0 0 # x\r\n\r\n"
                           "{3} 0 1 0 0\r\n{4} 0 0 +1e0 0\r\n{5} 1 1 1 0\r\n"));
    folder.write("a.ele", numbered("2 4 1\n{0} {1} {2} {3} {4} 4.0\n{1} {3} {2} {4} {5} 5"));
    folder.write("a.face", numbered("3 1\n{0} {1} {2} {3} 8\n{1} {3} {2} {1} 8\n{2} {0} {1} {2} 8\n"));
    const auto [mesh, fields, notes, names] = read_mesh(file, 2);
    expect_straight_cells(mesh, 8 * (1.0 / 6 + 1.0 / 3));
    EXPECT_EQ(mesh.n_points(), 5);
    EXPECT_THAT(mesh.cell_labels, ElementsAre(4, 5));
    EXPECT_THAT(mesh.face_labels, ElementsAre(8));
    EXPECT_EQ(area_vector(mesh.points, mesh.faces[0]), (Vec3{0, 0, -2}));
    EXPECT_THAT(notes, ElementsAre(HasSubstr("1 inverted"), HasSubstr("1 repeated"),
                                   HasSubstr("1 faces that"), HasSubstr("1 nodes")));
  }
}

TEST_F(MeshFiles, QuadraticTetgenCellsMayListTheirEdgesInAnyOrder) {
  folder.write("a.ele", "1 10 0\n1 2 1 3 4 5 6 7 8 9 10\n");
  const auto file = folder.write("a.node", "10 3 0 0\n1 0 0 0\n2 2 0 0\n3 0 2 0\n4 0 0 2\n"
                                           "5 0 1 1\n6 0 0 1\n7 1 0 0\n8 1 1 0\n9 1 0 1\n10 0 1 0\n");
  expect_straight_cells(read_mesh(file, 1).mesh, 8.0 / 6);
}

TEST_F(MeshFiles, FaultsAreRefusedByCauseAndPlace) {
  const auto tetgen = [&](const std::string &last_node, const std::string &cells) {
    folder.write("a.ele", cells);
    return refusal(folder.write("a.node", "5 3 0 0\n1 0 0 0\n2 1 0 0\n3 0 1 0\n4 0 0 1\n" + last_node));
  };
  const std::string cells = "2 4 0\n1 1 2 3 4\n2 2 3 4 5\n";
  EXPECT_THAT(tetgen("5 1 1,5 1", cells), AllOf(HasSubstr("a.node:6"), HasSubstr("\"1,5\"")));
  EXPECT_THAT(tetgen("5 1", cells), HasSubstr("ends early"));
  EXPECT_THAT(tetgen("4 1 1 1", cells), HasSubstr("node 4 is given twice"));
  EXPECT_THAT(tetgen("6 1 1 1", cells), AllOf(HasSubstr("a.ele:3"), HasSubstr("no node 5")));
  EXPECT_THAT(tetgen("5 1 nan 1", cells), HasSubstr("not finite"));
  EXPECT_THAT(tetgen("5 1 1 -1", cells), HasSubstr("no volume"));
  EXPECT_THAT(tetgen("5 .1 .1 .1", cells), HasSubstr("tangled"));
  EXPECT_THAT(tetgen("5 1 1 1", "900000000 4 0\n1 1 2 3 4\n"), HasSubstr("cannot hold"));

  EXPECT_THAT(refusal(folder.path() / "absent.msh"), HasSubstr("does not exist"));
  EXPECT_THAT(refusal(folder.write("alone.node", "0 3 0 0")), HasSubstr("alone.ele: cannot be read"));
  EXPECT_THAT(refusal(folder.write("a.inp", "*NODE")), HasSubstr(".vtu"));
  EXPECT_THAT(refusal(folder.write("a.msh", "Point(1) = {0, 0, 0};")), HasSubstr("$MeshFormat"));
  EXPECT_THAT(refusal(folder.write("a.msh", "$MeshFormat\n4 0 8\n")), HasSubstr("2.2 or 4.1"));
  const auto legacy = [&](const std::string &text) {
    return refusal(folder.write("a.vtk", legacy_points + text));
  };
  EXPECT_THAT(legacy("CELLS 1 4\n3 0 1 2\nCELL_TYPES 1\n5\n"), HasSubstr("only a surface"));
  EXPECT_THAT(legacy("CELLS 1 6\n5 0 1 2 3 4\nCELL_TYPES 1\n41\n"), HasSubstr("vtkConvexPointSet"));
  EXPECT_THAT(legacy("CELLS 1 5\n4 0 1 2 9\nCELL_TYPES 1\n10\n"), HasSubstr("point 9"));
}

TEST_F(MeshFiles, ReadsOtherPeoplesFiles) {
  SKIP_WITHOUT_DATA();
  const auto meshes = test::data_folder() / "meshes";
  const MeshFile mixed = read_mesh(meshes / "pyansys_lv/heart_model.vtu", 1e-3);
  EXPECT_EQ(mixed.mesh.cells.size(), 24206);
  EXPECT_EQ(mixed.mesh.n_points(), 5440);
  EXPECT_THAT(mixed.mesh.cell_labels, Each(1));
  EXPECT_THAT(mixed.names.of_faces, Contains(Pair(34721, "Left ventricle epicardium")));
  EXPECT_EQ(mixed.fields.of_points.at("uvc_longitudinal").values.size(), 5440U);
  EXPECT_THAT(read_mesh(meshes / "pyansys_lv/heart_model.vtu", 1e-3, "_surface-id").mesh.face_labels,
              Contains(34721));
  EXPECT_THAT(read_mesh(meshes / "ldrb_patient_lv/mesh.msh", 1e-3).names.of_faces,
              ElementsAre(Pair(3, "ENDO"), Pair(4, "EPI"), Pair(5, "BASE")));
  EXPECT_THAT(refusal(meshes / "cemrg_four_chamber_surface/healthy.vtk"), HasSubstr("only a surface"));

  const MeshInput input = with_companions(meshes / "ambit_biventricle/heart3D_domain.xdmf");
  EXPECT_EQ(input.face_file.filename(), "heart3D_boundary.xdmf");
  EXPECT_THAT(files_of(input), Contains(meshes / "ambit_biventricle/fib_sheet_nodal.h5"));
  const MeshFile ambit = read_mesh(input, 1e-3);
  EXPECT_EQ(ambit.mesh.cells.size(), 9046);
  EXPECT_EQ(ambit.mesh.faces.size(), 4448);
  const double *f = ambit.fields.of_points.at("fibre").values.data();
  const double *s = ambit.fields.of_points.at("sheet").values.data();
  for (Index i = 0; i < 2609; ++i, f += 3, s += 3)
    ASSERT_NEAR(norm(cross(Vec3{f[0], f[1], f[2]}, Vec3{s[0], s[1], s[2]})), 1, 1e-6);

  const SurfaceFile atrium = read_surface(meshes / "atrialmtk_ra_surface/Fibre_Labarthe.pts", 1e-6);
  EXPECT_THAT(atrium.labels, AllOf(testing::SizeIs(31174), Each(4)));
  EXPECT_EQ(std::ranges::max(read_surface(meshes / "kit_biventricle/heart.vtp", 1e-3).labels), 4);
  EXPECT_EQ(std::ranges::max(read_surface(meshes / "cemrg_four_chamber_surface/healthy.vtk", 1e-3).labels),
            10);
}

} // namespace
} // namespace heart_em
