#include "mesh/element.h"
#include "mesh_io/mesh_file.h"
#include "shapes/slab.h"
#include "tests/support/support.h"

#include <fmt/format.h>
#include <fstream>
#include <gmock/gmock.h>
#include <gmsh.h>

namespace heart_em {
namespace {

using testing::AllOf;
using testing::Each;
using testing::ElementsAre;
using testing::HasSubstr;

class MeshFiles : public testing::Test {
protected:
  static std::string refusal(const std::filesystem::path &file, const std::string &label_array = {}) {
    return test::error_text(ExitCode::bad_input, [&] { read_mesh(file, 1, label_array); });
  }

  /// Every cut before the last `n_spare` bytes is refused with the file's name.
  void expect_cuts_refused(const std::filesystem::path &file, std::size_t n_spare) const {
    std::ifstream in(file, std::ios::binary);
    const std::string text(std::istreambuf_iterator<char>(in), {});
    for (std::size_t size = 0; size + n_spare < text.size(); size += 1 + text.size() / 40) {
      const std::string name = "cut" + file.extension().string();
      EXPECT_THAT(refusal(folder.write(name, text.substr(0, size))), HasSubstr(name)) << size << " bytes";
    }
  }

  test::ScratchFolder folder;
};

/// Straight-sided cells have all their points where their corners put them.
void expect_straight_cells(const Mesh &mesh, double total_volume) {
  const Element &element = Element::of_cells(mesh);
  const Element &linear = Element::find(3, element.n_corners);
  const ShapePoint centre = element.quadrature(1)[0];
  double sum = 0, worst = 0;
  for (Index cell = 0; cell < mesh.cells.size(); ++cell) {
    const auto points = mesh.cells[cell];
    sum += centre.weight * determinant(tangents_at(centre, mesh.points, points));
    for (int a = 0; a < element.n_points(); ++a)
      worst = std::max(
          worst, norm(position_at(linear.at(element.nodes[a]), mesh.points, points.first(element.n_corners)) -
                      mesh.points[points[a]]));
  }
  EXPECT_NEAR(sum / total_volume, 1, 1e-9);
  EXPECT_LT(worst, 1e-9 * std::cbrt(total_volume));
}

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

  EXPECT_THAT(refusal(folder.path() / "absent.msh"), HasSubstr("no such file"));
  EXPECT_THAT(refusal(folder.write("alone.node", "0 3 0 0")), HasSubstr("alone.ele: cannot be read"));
  EXPECT_THAT(refusal(folder.write("a.stl", "solid")), HasSubstr(".vtu"));
  EXPECT_THAT(refusal(folder.write("a.msh", "Point(1) = {0, 0, 0};")), HasSubstr("$MeshFormat"));
  EXPECT_THAT(refusal(folder.write("a.msh", "$MeshFormat\n4 0 8\n")), HasSubstr("2.2 or 4.1"));
  const auto legacy = [&](const std::string &text) {
    return refusal(folder.write("a.vtk", legacy_points + text));
  };
  EXPECT_THAT(legacy("CELLS 1 4\n3 0 1 2\nCELL_TYPES 1\n5\n"), HasSubstr("only a surface"));
  EXPECT_THAT(legacy("CELLS 1 6\n5 0 1 2 3 4\nCELL_TYPES 1\n14\n"), HasSubstr("vtkPyramid"));
  EXPECT_THAT(legacy("CELLS 1 5\n4 0 1 2 9\nCELL_TYPES 1\n10\n"), HasSubstr("point 9"));
}

TEST_F(MeshFiles, ReadsOtherPeoplesFiles) {
  SKIP_WITHOUT_DATA();
  const auto meshes = test::data_folder() / "meshes";
  const MeshFile mixed = read_mesh(meshes / "pyansys_lv/heart_model.vtu", 1e-3, "_surface-id");
  EXPECT_EQ(mixed.mesh.cells.size(), 24206);
  EXPECT_EQ(mixed.mesh.n_points(), 5440);
  EXPECT_THAT(mixed.mesh.face_labels, testing::Contains(34721));
  EXPECT_EQ(mixed.fields.of_points.at("uvc_longitudinal").values.size(), 5440U);
  EXPECT_EQ(read_mesh(meshes / "ldrb_patient_lv/mesh.msh", 1e-3).mesh.cells.size(), 1260);
  EXPECT_THAT(refusal(meshes / "cemrg_four_chamber_surface/healthy.vtk"), HasSubstr("only a surface"));
}

} // namespace
} // namespace heart_em
