#pragma once

#include "math/autodiff/program.hpp"
#include "math/lanes.hpp"
#include "math/matrix.hpp"

namespace rookery {

/// What calls of external functions need, which are made for one point after another.
struct ExternalWorkspace {
  /// The lanes that hold points.
  std::size_t points = Lanes::width;
  std::vector<double> inputs;
  /// For each call of the code, its gradient at each point in turn.
  std::vector<std::vector<double>> gradients;
};

/// One thread's workspace for running a program, which must outlive it, at many points side by side. A
/// point's numbers depend neither on the other points nor on how many there are.
class Replay {
 public:
  /// Derivatives are taken at so many points at once.
  static constexpr std::size_t derivative_lanes = 4;

  explicit Replay(const Program& program) : program_(program) {}

  /// The first section, at `count` rows of `points`. Each gives a row of `results`.
  void run_rows(const Matrix& points, std::size_t count, Matrix& results);
  /// The same for `Program::for_derivatives`, with the gradient of the first result by a reverse sweep.
  void differentiate_rows(const Matrix& points, std::size_t count, Matrix& results, Matrix& derivatives);

  /// For a full set of lanes. Inputs stay as they are set, and results may be written to those of other
  /// sections.
  std::span<Lanes> inputs();
  void run_prologue();
  void run(std::size_t section, std::span<Lanes> results);

 private:
  /// Puts some rows in the places of the inputs, each of which takes `stride` numbers.
  void load(const Matrix& points, std::size_t first, std::size_t count, std::size_t stride);
  void unload(std::size_t first, std::size_t count, Matrix& results) const;

  const Program& program_;
  std::vector<Lanes> memory_;
  std::vector<Lanes> results_;
  ExternalWorkspace externals_;
};

}  // namespace rookery
