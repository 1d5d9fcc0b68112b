#pragma once

#include <vector>

#include "math/partial_centring.hpp"
#include "math/warp.hpp"
#include "sampling/reparameterised.hpp"

namespace rookery {

/// What the data say of one level of a random effect.
struct LevelInformation {
  InformationForm<double> data;
  /// 1 if the data fix the level itself; 0 if they fix only its distance from the centre, as when another
  /// parameter makes up for a shift of all the levels.
  double anchoring = 1;

  [[nodiscard]] PartlyCentredScore score_at(double z, double centre, double spread) const {
    return {z, anchoring * centre, spread, data};
  }
};

/// A target with its random effects' scores centred as far as the data inform each. Neither the centred nor
/// the non-centred form suits every level: the first leave a funnel where data are few, the second where they
/// are many. Any choice gives the same posterior, and a good one makes it easy to sample.
class Recentred final : public Reparameterised {
 public:
  /// Learns the information from `points`, which are in `inner`'s coordinates. With none, nothing changes.
  /// `inner` must outlive it.
  Recentred(const Target& inner, const Matrix& points);

  double to_inner(std::span<double> point) const override;
  void from_inner(std::span<double> point) const override;
  [[nodiscard]] std::unique_ptr<Evaluator> evaluator() const override;

 private:
  class Workspace;

  struct Group {
    Hierarchy hierarchy;
    /// One for each score.
    std::vector<LevelInformation> levels;
  };

  /// The log of a spread often has a long tail on one side and a wall on the other. This coordinate is
  /// instead its log where it is small, and the spread itself where it is large.
  struct Softened {
    std::size_t coordinate;
    double log_unit;
  };

  /// A skewed coordinate, in whose long tail a trajectory would only creep.
  struct Warped {
    std::size_t coordinate;
    Warp warp;
  };

  /// `points` are in the centred coordinates.
  void warp_skewed(const Matrix& points);
  /// The two steps of `to_inner`. Each returns its log Jacobian; the first sets each warp's slope and bend.
  double unwarp(std::span<double> point, std::span<double> shapes) const;
  double uncentre(std::span<double> point) const;
  /// Turns the inner target's gradient, at `inner_point`, into this one's.
  void pull_back(Values centred, Values inner_point, Values shapes, std::span<double> gradient) const;

  std::vector<Group> groups_;
  std::vector<Softened> softened_;
  std::vector<Warped> warped_;
};

}  // namespace rookery
