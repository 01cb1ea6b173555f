#include "anatomy/heart_parts.h"
#include "anatomy/laplace.h"
#include "anatomy/make_anatomy.h"
#include "base/units.h"
#include "proposal/measures.h"
#include "proposal/proposal.h"
#include "tests/anatomy/kit_heart.h"
#include "tests/support/support.h"

#include <fmt/format.h>
#include <gmock/gmock.h>

namespace heart_em {
namespace {

using enum Region;
using testing::ElementsAre;
using units::mL;
using units::mm;
using Lists = std::map<std::string, std::vector<int>>;

struct RealMesh {
  explicit RealMesh(const std::string &path)
      : input(with_companions(test::data_folder() / "meshes" / path)), file(read_mesh(input, 1)) {
    file.names = {}; // so that nothing but the shape can tell
    proposal = propose({"heart.vtu"}, file, {});
  }

  double volume(Region cavity) const { return measure_cavities(proposal.anatomy).at(cavity).volume / mL; }
  double volume_without_face_labels(Region cavity) const {
    return measure_cavities(make_anatomy(file.mesh, {proposal.labels.regions})).at(cavity).volume / mL;
  }

  MeshInput input;
  MeshFile file;
  Proposal proposal;
};

TEST(RealMeshes, AVentricleOneCellThick) {
  SKIP_WITHOUT_DATA();
  const RealMesh mesh("ldrb_patient_lv/mesh.msh");
  EXPECT_EQ(mesh.proposal.labels.surfaces, (Lists{{"LV", {3}}, {"base", {5}}}));
  EXPECT_NEAR(mesh.volume(LV), 115.5, 0.2);
  EXPECT_NEAR(mesh.volume_without_face_labels(LV), 115.5, 0.2);
}

TEST(RealMeshes, TwoVentriclesWithTheirOwnFibres) {
  SKIP_WITHOUT_DATA();
  const RealMesh mesh("ambit_biventricle/heart3D_domain.xdmf");
  EXPECT_EQ(mesh.proposal.labels.surfaces, (Lists{{"LV", {1}}, {"RV", {2}}, {"base", {4}}}));
  EXPECT_EQ(mesh.proposal.fibres.fibre_field, "fibre");
  EXPECT_NEAR(mesh.volume_without_face_labels(LV), 116.1, 0.2);
  EXPECT_NEAR(mesh.volume_without_face_labels(RV), 83.8, 0.2);
}

TEST(RealMeshes, AVentricleWithTwoValveOpenings) {
  SKIP_WITHOUT_DATA();
  const RealMesh mesh("pyansys_lv/heart_model.vtu");
  EXPECT_THAT(mesh.proposal.labels.surfaces.at("LV"), ElementsAre(34722));
  EXPECT_TRUE(mesh.proposal.fibres.follows_rules());
  EXPECT_NEAR(mesh.volume(LV), 118.1, 0.2);
  // The shape does not tell where in the holes, of 12 cm^2 and about 5 mm deep, the valves were.
  EXPECT_NEAR(mesh.volume_without_face_labels(LV), 118.1 + 3, 3);
}

TEST(RealMeshes, FourChambersInASac) {
  SKIP_WITHOUT_DATA();
  const RealMesh mesh("kit_four_chamber/heartT4.node");
  EXPECT_EQ(mesh.proposal.labels.regions, test::kit_regions);
  EXPECT_THAT(mesh.proposal.labels.drop, ElementsAre(60, 61));
  EXPECT_EQ(mesh.proposal.unit, "mm");
}

/// As a share of the range of `theirs`.
double mean_gap(const std::vector<double> &ours, const std::vector<double> &theirs) {
  double sum = 0;
  for (std::size_t i = 0; i < ours.size(); ++i)
    sum += std::abs(ours[i] - theirs[i]);
  return sum / double(ours.size()) / (std::ranges::max(theirs) - std::ranges::min(theirs));
}

/// Our solution with the boundary values that show in another code's.
std::vector<double> solved_again(const Laplace &laplace, const std::vector<double> &theirs) {
  const auto at = [&](double value) {
    IndexSet points;
    for (Index point = 0; point < std::ssize(theirs); ++point)
      if (theirs[point] == value)
        points.push_back(point);
    return points;
  };
  return laplace.solve({{at(-1), -1}, {at(0), 0}, {at(1), 1}, {at(2), 2}});
}

// The fields are those of ansys/pyansys-heart, solved by LS-DYNA.
TEST(RealMeshes, OpenAtriaHaveTheLaplaceFieldsOfAnotherCode) {
  SKIP_WITHOUT_DATA();
  for (const auto &[atrium, path] :
       {std::pair{LA, "pyansys_atria/la_input.vtu"}, {RA, "pyansys_atria/ra_input.vtu"}}) {
    const RealMesh mesh(path);
    ASSERT_THAT(mesh.proposal.labels.regions, ElementsAre(testing::Key(name(atrium))));
    const MeshFields ours = lay_fibres(mesh.proposal, mesh.file).fields(mesh.proposal.anatomy);
    const Laplace laplace(mesh.file.mesh);
    for (const std::string field : {"trans", "ab", "v", "r", "w"}) {
      if (atrium == LA && field == "w")
        continue;
      const std::vector<double> &theirs = mesh.file.fields.of_points.at(field).values;
      const std::string own = field == "trans" ? "transmural" : "psi_" + field;
      const std::string title = fmt::format("{} {}", name(atrium), own);
      test::expect_measured(title + ", from their boundary values",
                            mean_gap(solved_again(laplace, theirs), theirs), 0, 0, 1e-5);
      test::expect_measured(title + ", from the shape alone", mean_gap(ours.of_points.at(own).values, theirs),
                            0, 0, 0.05);
    }
  }
}

} // namespace
} // namespace heart_em
