#pragma once

#include "linear_algebra/anderson.h"
#include "linear_algebra/cholesky.h"
#include "mechanics/solid.h"

namespace heart_em {

/// The other side of the volume constraints of the first few loaded surfaces. Given that their volumes would
/// be V_i = volumes[i] + sum of compliance[i n + j] p_j, it returns the pressures at which it agrees.
struct CavityLaw {
  int n = 0;
  std::function<std::vector<double>(std::span<const double> volumes, std::span<const double> compliance)>
      pressures;
};

/// Why and where a solve failed.
struct Failure {
  std::string cause;
  Region region{};
  Vec3 position; ///< In the mesh.

  /// As in "a cell would invert in the LV at (1.0, 2.0, 3.0) mm".
  std::string text() const;
};

/// Newton's method with a line search on a kept factorisation of the tangent. Anderson's acceleration makes
/// up for the factorisation's age, until a new one is the cheaper way. The pressures of constrained cavities
/// come from their Schur complement.
class Newton {
public:
  struct Problem {
    CavityLaw cavities;
    double tolerance = 0;
    /// Deforms the solid, with whatever else depends on the displacement. Returns false if it cannot.
    std::function<bool(const std::vector<Vec3> &)> deform;
    /// With `held`, a step of a new factorisation is taken whole, and judged only by the next factorisation,
    /// since an old one mistakes a large rotation for a failure. Near the solution it gives way to `exact`.
    Tangent tangent = Tangent::exact;
  };
  struct Counts {
    long iterations = 0, factorisations = 0;
  };

  explicit Newton(Solid &solid);

  /// Improves the guess until it solves the problem, and leaves the solid deformed by it. On failure the
  /// arguments are as they were.
  std::optional<Failure> solve(const Problem &problem, std::vector<Vec3> &displacement,
                               std::vector<double> &pressures);
  /// Makes the next solve start with a new factorisation.
  void discard_factorisation() { is_worn_ = true; }
  /// Saves what the kept factorisation was made from. On loading it is made again, so that a resumed run
  /// takes the very steps of an unbroken one; the solid must then have the loads that it had at that time.
  void archive(StateArchive &archive, const Problem &problem, std::size_t n_pressures);
  const Counts &counts() const { return counts_; }
  /// Finds the place of a failure in the solid as it is deformed.
  Failure blame(std::string cause) const {
    return failure(std::move(cause), std::vector<double>(n_displacements_));
  }
  /// Blames the most squeezed cell if it is nearly flat, and otherwise the one that `step` moves furthest.
  Failure failure(std::string cause, std::span<const double> step) const;
  /// Whether the solid as it is deformed resists every small motion, at these fixed pressures.
  bool is_stable(std::span<const double> pressures);

private:
  /// The unknowns in one array, displacements before pressures, with the plain step from there.
  struct Iterate {
    std::vector<double> x, step;
    double norm = 0; ///< Of the step's displacements.
  };

  bool move_to(const Problem &problem, const std::vector<double> &x);
  bool find_step(const Problem &problem, Iterate &iterate);
  bool factorise(const Problem &problem, const std::vector<double> &x, Tangent kind);
  /// The last two are accepted, but after a poor step the factorisation is out of date.
  enum class Trial { invalid, worse, poor, good };
  Trial search_line(const Problem &problem, const Iterate &now, const std::vector<double> &direction,
                    bool is_fresh, bool is_bold, Iterate &next);
  std::optional<Failure> iterate(const Problem &problem, Iterate &now);
  double reach(const std::vector<double> &step) const;
  void weigh_factorisation(long iterations);

  Solid &solid_;
  const Communicator &ranks_;
  std::size_t n_displacements_;
  GhostExchange exchange_;
  BlockMatrix tangent_;
  Cholesky cholesky_;
  Anderson anderson_;
  std::vector<std::vector<Vec3>> responses_; ///< To a unit pressure in each constrained cavity.
  std::vector<double> response_sizes_;
  /// The inverse tangent gives a motion of the loaded shape. These take it to the stress-free one, where a
  /// thin wall has turned and would otherwise be stretched by a step that should bend it.
  std::vector<Mat3> pull_backs_;
  std::vector<double> factorised_at_;
  std::vector<Vec3> displacement_, forces_;
  Counts counts_;
  double factorisation_cost_; ///< In iterations.
  bool is_worn_ = true, is_stiffened_ = false;
  long iterations_on_factorisation_ = 0, solves_on_factorisation_ = 0;
};

} // namespace heart_em
