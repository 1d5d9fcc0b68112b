#pragma once

#include "math/autodiff/replay.hpp"
#include "model/target.hpp"

namespace rookery {

/// A family's evaluation, as programs that take many points at once.
struct RecordedPass {
  /// `outputs` are the reported parameters and then the states.
  RecordedPass(const Recording& recording, const Traced& total, const Traced& base,
               const std::vector<Traced>& outputs);

  Program for_densities;
  Program for_gradients;
  Program for_outputs;
};

/// One thread's workspace for a recorded pass, which must outlive it. It does what an Evaluator does with
/// rows.
class PassReplay {
 public:
  explicit PassReplay(const RecordedPass& pass);

  void densities(const Matrix& points, std::span<Density> results);
  void gradients(const Matrix& points, Matrix& derivatives, std::span<Density> results);
  void outputs(const Matrix& points, std::size_t count, Matrix& parameters, Matrix& states);

 private:
  void read_densities(std::span<Density> results) const;

  Replay for_densities_;
  Replay for_gradients_;
  Replay for_outputs_;
  Matrix densities_{0, 2};
  Matrix outputs_;
};

}  // namespace rookery
