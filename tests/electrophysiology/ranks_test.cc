#include "block.h"
#include "electrophysiology/diffusion.h"
#include "tests/support/support.h"

#include <gmock/gmock.h>

namespace heart_em::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;

const Communicator &alone() {
  static const Communicator self(MPI_COMM_SELF);
  return self;
}

Mat3 bending(const Vec3 &x) {
  return Mat3::identity() + outer(Vec3{30, 10, -20}, x);
}

class Ranks : public testing::Test {
protected:
  Ranks() {
    block.shake(0.06 * mm);
    settings.tissue->layers = {{0.5, "crn"}};
    settings.stimuli = {{.centre = Vec3{}, .radius = 1.8 * mm}};
    settings.probes["middle"] = {4 * mm, 1 * mm, 0.5 * mm};
  }

  Electrophysiology start(const Communicator &ranks) const { return block.start(settings, 0.8, ranks); }

  /// Runs until all is active, and stops on the way if there is a `state` to fill.
  std::map<Index, double> run(const Communicator &ranks, ElectrophysiologyState *state = nullptr) const {
    Electrophysiology solver = start(ranks);
    deform(solver, bending);
    solver.advance(150);
    if (state)
      *state = solver.state();
    return finish(solver);
  }

  static std::map<Index, double> finish(Electrophysiology &solver) {
    solver.advance(450);
    auto times = activation_map(*solver.domains()[0]);
    times[-1] = solver.probes()[0].activation_time;
    return times;
  }

  std::map<Index, double> resume(const Communicator &ranks, const ElectrophysiologyState &state) const {
    Electrophysiology solver = start(ranks);
    solver.restore(state);
    return finish(solver);
  }

  Block block{{8 * mm, 2 * mm, 1 * mm}, 0.33 * mm};
  ElectrophysiologySettings settings = slab_settings();
  Communicator all;
};

TEST_F(Ranks, PiecesCoverTheMeshOnce) {
  const Electrophysiology solver = start(all);
  const MeshPiece &piece = solver.domains()[0]->piece();
  const Mesh &whole = block.anatomy.mesh;
  EXPECT_EQ(all.sum(piece.n_owned), whole.n_points());
  EXPECT_EQ(all.sum(piece.n_own_cells), whole.cells.size());
  EXPECT_LE(all.max(piece.n_owned) - all.min(piece.n_owned), 1);
  for (Index c = 0; c < piece.mesh.cells.size(); ++c)
    for (int a = 0; a < 4; ++a)
      ASSERT_EQ(piece.original_points[piece.mesh.cells[c][a]], whole.cells[piece.original_cells[c]][a]);
}

TEST_F(Ranks, AgreeOnActivation) {
  EXPECT_LT(largest_difference(run(all), run(alone())), 1e-3 * ms);
}

TEST_F(Ranks, AgreeOnActivationWithThePlainMethod) {
  block = Block({8 * mm, 2 * mm, 1 * mm}, 0.5 * mm, CellKind::hexahedra);
  settings.method = MonodomainMethod::plain;
  EXPECT_LT(largest_difference(run(all), run(alone())), 1e-3 * ms);
}

TEST_F(Ranks, ARestoredRunContinuesToTheBitOrOnOtherRanks) {
  ElectrophysiologyState state;
  const auto unbroken = run(all, &state);
  EXPECT_EQ(resume(all, state), unbroken);
  all.broadcast(state);
  EXPECT_LT(largest_difference(unbroken, resume(alone(), state)), 1e-3 * ms);
}

TEST_F(Ranks, AllStopWhereTheTissueIsInverted) {
  block = Block({8 * mm, 1 * mm, 1 * mm}, 1 * mm);
  Electrophysiology solver = start(all);
  const auto F_at = [](const Vec3 &x) { return (x[0] > 7.5 * mm ? -1 : 1) * Mat3::identity(); };
  EXPECT_THAT(error_text(ExitCode::failed, [&] { deform(solver, F_at); }),
              AllOf(HasSubstr("in the tissue at (8.00, "), HasSubstr("J = -1")));
}

TEST_F(Ranks, AllStopWhenThePotentialBlowsUp) {
  settings.stimuli[0].amplitude = 1e4;
  for (const MonodomainMethod method : {MonodomainMethod::fast, MonodomainMethod::plain}) {
    settings.method = method;
    EXPECT_THAT(error_text(ExitCode::failed, [&] { start(all).advance(20); }),
                HasSubstr("left the range of the cell model at t = 0.0"));
  }
}

TEST(Diffusion, WorksWhenARankOwnsNothing) {
  const Communicator all;
  const Block block({2 * mm, 1 * mm, 1 * mm}, 0.5 * mm);
  const MeshPiece whole = whole_piece(block.anatomy.mesh);
  const auto step_on = [&](const Communicator &ranks, const MeshPiece &piece) {
    const Conduction conduction{std::vector(piece.n_own_cells, rotation()),
                                std::vector(piece.n_own_cells, Vec3{1e-4, 1e-4, 1e-4})};
    std::vector<float> v;
    for (const Vec3 &x : piece.owned_points())
      v.push_back(x[0] < 1 * mm ? 20 : -80);
    EXPECT_TRUE(fast_diffusion(ranks, piece, conduction, 0.05 * ms, 1e-3)->advance(v));
    return v;
  };
  const std::vector<float> v = step_on(all, all.is_root() ? whole : MeshPiece());
  EXPECT_EQ(v, all.is_root() ? step_on(alone(), whole) : std::vector<float>());
}

} // namespace
} // namespace heart_em::test
