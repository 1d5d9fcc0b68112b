#include "math/autodiff/traced.hpp"

#include <bit>
#include <limits>

namespace rookery {
namespace {

/// A longer recording would take more memory than its speed is worth.
constexpr std::size_t most_steps = 400'000;

std::size_t hash_of(const Step& step) {
  auto hash = static_cast<std::uint64_t>(step.operation);
  for (const Operand& operand : {step.first, step.second}) {
    for (const std::uint64_t part : {std::uint64_t{operand.step}, std::bit_cast<std::uint64_t>(operand.scale),
                                     std::bit_cast<std::uint64_t>(operand.offset)})
      hash = std::rotl((hash ^ part) * 0x9E3779B97F4A7C15ULL, 29);
  }
  return static_cast<std::size_t>(hash);
}

/// Where that step is in the table, or else where it would go.
std::uint32_t& entry_for(const Step& step, const std::vector<Step>& steps,
                         std::vector<std::uint32_t>& table) {
  std::size_t at = hash_of(step) % table.size();
  while (table[at] != 0 && steps[table[at] - 1] != step) at = (at + 1) % table.size();
  return table[at];
}

Traced scaled(const Traced& x, double factor) {
  const auto& [step, scale, offset] = x.source;
  if (x.is_constant() || factor == 0) return x.is_constant() ? x.value * factor : 0;
  return {x.value * factor, {step, scale * factor, offset == 0 ? 0 : offset * factor}};
}

Traced applied(Operation operation, const Traced& x, double result) {
  return x.is_constant() ? result : Recording::note(result, {operation, x.source});
}

}  // namespace

Recording::Recording(std::span<const double> point) : steps_(point.size()), table_(1021 + 4 * point.size()) {
  current = this;
  for (std::size_t i = 0; i < point.size(); ++i)
    inputs_.emplace_back(point[i], Operand{static_cast<std::uint32_t>(i), 1, 0});
}

Traced Recording::note(double value, const Step& step) {
  std::vector<Step>& steps = current->steps_;
  std::vector<std::uint32_t>& table = current->table_;
  if (steps.size() >= most_steps) spoil();
  if (!current->holds_everywhere_) return value;
  if (2 * steps.size() > table.size()) {
    table.assign(4 * table.size() + 1, 0);
    for (std::size_t i = current->inputs_.size(); i < steps.size(); ++i)
      entry_for(steps[i], steps, table) = static_cast<std::uint32_t>(i + 1);
  }
  std::uint32_t& entry = entry_for(step, steps, table);
  if (entry == 0) {
    steps.push_back(step);
    entry = static_cast<std::uint32_t>(steps.size());
  }
  return {value, {entry - 1, 1, 0}};
}

void Recording::require_positive(const Traced& x) {
  current->requirements_ += note(0, {Operation::require, x.source});
}

double value_of(const Traced& x) {
  if (!x.is_constant()) Recording::spoil();
  return x.value;
}

bool must_be_positive(const Traced& x) {
  if (x.is_constant()) return x.value > 0;
  Recording::require_positive(x);
  return true;
}

bool must_be_finite(const Traced& x) { return must_be_positive(std::numeric_limits<double>::max() - abs(x)); }

Traced where_positive(const Traced& condition, const Traced& yes, const Traced& no) {
  const bool holds = condition.value > 0;
  if (condition.is_constant()) return holds ? yes : no;
  const auto part = [&](Operation operation, const Traced& x, bool is_chosen) {
    if (x.is_constant() && x.value == 0) return x;
    return Recording::note(is_chosen ? x.value : 0, {operation, condition.source, x.source});
  };
  const Traced if_so = part(Operation::if_positive, yes, holds);
  return if_so + part(Operation::unless_positive, no, !holds);
}

Traced operator+(const Traced& a, const Traced& b) {
  const Operand& x = a.source;
  const Operand& y = b.source;
  Traced sum{a.value + b.value, {a.is_constant() ? y.step : x.step, x.scale + y.scale}};
  if (!a.is_constant() && !b.is_constant() && x.step != y.step)
    sum = Recording::note(sum.value, {Operation::add, {x.step, x.scale}, {y.step, y.scale}});
  sum.source.offset = x.offset + y.offset;
  return sum.is_constant() ? sum.source.offset : sum;
}

Traced operator*(const Traced& a, const Traced& b) {
  if (a.is_constant()) return scaled(b, a.value);
  if (b.is_constant()) return scaled(a, b.value);
  return Recording::note(a.value * b.value, {Operation::multiply, a.source, b.source});
}

// One reciprocal then serves all that is divided by the same.
Traced operator/(const Traced& a, const Traced& b) {
  if (a.is_constant() && b.is_constant()) return a.value / b.value;
  return a * applied(Operation::reciprocal, b, 1 / b.value);
}

Traced lesser_of(const Traced& a, const Traced& b) {
  const double result = a.value < b.value ? a.value : b.value;
  return a.is_constant() && b.is_constant()
             ? result
             : Recording::note(result, {Operation::lesser, a.source, b.source});
}

Traced abs(const Traced& x) { return applied(Operation::abs, x, std::abs(x.value)); }
Traced sqrt(const Traced& x) { return applied(Operation::sqrt, x, std::sqrt(x.value)); }
Traced exp(const Traced& x) { return applied(Operation::exp, x, std::exp(x.value)); }
Traced expm1(const Traced& x) { return applied(Operation::expm1, x, std::expm1(x.value)); }
Traced log(const Traced& x) { return applied(Operation::log, x, std::log(x.value)); }
Traced log1p(const Traced& x) { return applied(Operation::log1p, x, std::log1p(x.value)); }

Traced traced_call(Dual (*function)(const Dual&), const Traced& x) {
  const double result = function(x.value).value;
  return x.is_constant() ? result : Recording::note(result, {Operation::call, x.source, {}, function});
}

}  // namespace rookery
