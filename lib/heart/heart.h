#pragma once

#include "electrophysiology/electrophysiology.h"
#include "heart/atlas.h"
#include "heart/contraction.h"
#include "heart/loading.h"
#include "heart/mesh_link.h"

namespace heart_em {

/// The solvers that a case asks for, and the staggered step that couples them. All methods that change it
/// are collective.
class Heart {
public:
  /// Only the root needs the fine mesh of `geometry`, and nothing refers to `geometry` afterwards.
  Heart(const Communicator &ranks, const Case &settings, const Geometry &geometry, const Cache &cache,
        Log &log);
  Heart(const Heart &) = delete;
  Heart &operator=(const Heart &) = delete;

  /// Finds the state at time zero. A resumed run loads an archive instead.
  void start();
  void advance();
  void archive(StateArchive &archive);

  const Communicator &ranks() const { return ranks_; }
  const Case &settings() const { return settings_; }
  long step() const { return step_; }
  double time() const { return static_cast<double>(step_) * settings_.time.step; }

  /// Each is null if the case lacks it.
  const Electrophysiology *tissue() const { return tissue_ ? &*tissue_ : nullptr; }
  const Mechanics *mechanics() const { return mechanics_ ? &*mechanics_ : nullptr; }
  const Loading *loading() const { return loading_ ? &*loading_ : nullptr; }
  const Circulation *circulation() const { return circulation_ ? &*circulation_ : nullptr; }
  Circulation *circulation() { return circulation_ ? &*circulation_ : nullptr; }
  /// One for each conduction domain, if there are two meshes.
  const std::vector<MeshLink> &links() const { return links_; }
  const Marks &marks() const { return marks_; }

  /// At the quadrature points of the mechanics: calcium [uM], empty without activation, and the nominal fibre
  /// tension [Pa].
  const std::vector<double> &calcium() const { return calcium_; }
  std::vector<double> tension() const;

  struct Tally {
    long halved_steps = 0, rotation_fallbacks = 0;
    double least_fine_J = 1;
  };
  const Tally &tally() const { return tally_; }
  /// Where the mechanics gave up, if it did.
  const std::optional<Vec3> &failure_place() const { return failure_place_; }
  Timings &timings() { return timings_; }
  const Timings &timings() const { return timings_; }

private:
  void send_deformation();
  void fetch_calcium();
  void advance_mechanics(double from, double dt, int halvings);
  void archive_tissue(StateArchive &archive);
  void archive_circulation(StateArchive &archive);

  Communicator ranks_;
  const Case &settings_;
  Log &log_;
  std::optional<Electrophysiology> tissue_;
  std::optional<Loading> loading_;
  std::optional<Mechanics> mechanics_;
  std::optional<Contraction> contraction_, contraction_before_;
  std::optional<Circulation> circulation_;
  std::vector<MeshLink> links_;
  Marks marks_;
  std::vector<double> calcium_;
  Loads loads_;
  long step_ = 0;
  Tally tally_;
  std::optional<Vec3> failure_place_;
  Timings timings_;
};

/// These throw what setting up the solvers would throw about the settings. The second returns the warnings.
/// Serial and quick.
void check_loads(const Case &settings, const Geometry &geometry);
std::vector<std::string> check_walls(const Case &settings, const Geometry &geometry);

} // namespace heart_em
