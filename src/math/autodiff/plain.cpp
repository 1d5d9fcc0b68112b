#include "math/autodiff/plain.hpp"

namespace rookery {

void Chain::begin(std::span<const double> point, std::vector<Dual>& inputs) {
  recording = this;
  size_ = point.size() + 1;
  while (capacity_ <= size_) grow();
  inputs.resize(point.size());
  for (std::size_t i = 0; i < point.size(); ++i) inputs[i] = {point[i], 1, static_cast<std::uint32_t>(i + 1)};
}

void Chain::gradient(const Dual& result, std::span<double> derivatives) {
  adjoints_.assign(size_, 0);
  adjoints_[result.link] = result.slope;
  for (std::size_t i = size_ - 1; i > derivatives.size(); --i) {
    const double adjoint = adjoints_[i];
    // An unused link may hold an infinite slope (the log of a zero count), which must not spread.
    if (adjoint == 0) continue;
    const Link& link = links_[i];
    adjoints_[link.first] += adjoint * link.by_first;
    adjoints_[link.second] += adjoint * link.by_second;
  }
  for (std::size_t i = 0; i < derivatives.size(); ++i) derivatives[i] = adjoints_[i + 1];
}

void Chain::grow() {
  capacity_ = 2 * capacity_ + 256;
  links_.resize(capacity_);
}

}  // namespace rookery
