#pragma once

#include <tuple>

#include "math/autodiff/traced.hpp"

namespace rookery {

/// One generic lambda, compiled for plain values and for recordings, so that a catalogue can hold it.
template <template <class> class Signature>
class Formula {
 public:
  template <class Lambda>
  Formula(Lambda lambda) : functions_(lambda, lambda) {}

  template <class T>
  [[nodiscard]] Signature<T>* over() const {
    return std::get<Signature<T>*>(functions_);
  }

 private:
  std::tuple<Signature<double>*, Signature<Traced>*> functions_;
};

}  // namespace rookery
