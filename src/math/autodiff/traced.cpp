#include "math/autodiff/traced.hpp"

#include <bit>
#include <limits>

namespace rookery {
namespace {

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
  if (x.is_constant() || factor == 0) return x.is_constant() ? offset * factor : 0;
  return Traced(Operand{step, scale * factor, offset == 0 ? 0 : offset * factor});
}

/// `of_constant` is the result if `x` is a constant.
Traced applied(Operation operation, const Traced& x, double of_constant) {
  return x.is_constant() ? of_constant : Recording::note(Step{operation, x.source});
}

}  // namespace

Recording::Recording(std::size_t inputs) : steps_(inputs), table_(1021 + 4 * inputs) {
  current = this;
  for (std::uint32_t i = 0; i < inputs; ++i) inputs_.emplace_back(Operand{i, 1, 0});
}

Traced Recording::note(const Step& step) {
  std::vector<Step>& steps = current->steps_;
  std::vector<std::uint32_t>& table = current->table_;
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
  return Traced(Operand{entry - 1, 1, 0});
}

Traced Recording::note(ExternalCall call) {
  current->externals_.push_back(std::move(call));
  return note(Step{Operation::external, {static_cast<std::uint32_t>(current->externals_.size() - 1)}});
}

void Recording::require_positive(const Traced& x) {
  current->requirements_ += note(Step{Operation::require, x.source});
}

bool must_be_positive(const Traced& x) {
  if (x.is_constant()) return x.source.offset > 0;
  Recording::require_positive(x);
  return true;
}

bool must_be_finite(const Traced& x) { return must_be_positive(std::numeric_limits<double>::max() - abs(x)); }

Traced where_positive(const Traced& condition, const Traced& yes, const Traced& no) {
  if (condition.is_constant()) return condition.source.offset > 0 ? yes : no;
  const auto part = [&](Operation operation, const Traced& x) {
    return x.is_constant() && x.source.offset == 0
               ? x
               : Recording::note(Step{operation, condition.source, x.source});
  };
  const Traced if_so = part(Operation::if_positive, yes);
  return if_so + part(Operation::unless_positive, no);
}

Traced operator+(const Traced& a, const Traced& b) {
  const Operand& x = a.source;
  const Operand& y = b.source;
  Traced sum(Operand{a.is_constant() ? y.step : x.step, x.scale + y.scale, 0});
  if (!a.is_constant() && !b.is_constant() && x.step != y.step)
    sum = Recording::note(Step{Operation::add, {x.step, x.scale}, {y.step, y.scale}});
  sum.source.offset = x.offset + y.offset;
  return sum.is_constant() ? sum.source.offset : sum;
}

Traced operator*(const Traced& a, const Traced& b) {
  if (a.is_constant()) return scaled(b, a.source.offset);
  if (b.is_constant()) return scaled(a, b.source.offset);
  return Recording::note(Step{Operation::multiply, a.source, b.source});
}

// One reciprocal then serves all that is divided by the same.
Traced operator/(const Traced& a, const Traced& b) {
  if (a.is_constant() && b.is_constant()) return a.source.offset / b.source.offset;
  return a * applied(Operation::reciprocal, b, 1 / b.source.offset);
}

Traced lesser_of(const Traced& a, const Traced& b) {
  return a.is_constant() && b.is_constant() ? lesser_of(a.source.offset, b.source.offset)
                                            : Recording::note(Step{Operation::lesser, a.source, b.source});
}

Traced abs(const Traced& x) { return applied(Operation::abs, x, abs(x.source.offset)); }
Traced sqrt(const Traced& x) { return applied(Operation::sqrt, x, sqrt(x.source.offset)); }
Traced exp(const Traced& x) { return applied(Operation::exp, x, exp(x.source.offset)); }
Traced expm1(const Traced& x) { return applied(Operation::expm1, x, expm1(x.source.offset)); }
Traced log(const Traced& x) { return applied(Operation::log, x, log(x.source.offset)); }
Traced log1p(const Traced& x) { return applied(Operation::log1p, x, log1p(x.source.offset)); }
Traced nearest_whole(const Traced& x) { return applied(Operation::round, x, nearest_whole(x.source.offset)); }

Traced traced_call(const ScalarFunction& function, const Traced& x) {
  return x.is_constant() ? function.value(x.source.offset)
                         : Recording::note(Step{Operation::call, x.source, {}, &function});
}

Traced external(External function, std::span<const Traced> inputs) {
  ExternalCall call{std::move(function), {}};
  for (const Traced& input : inputs) call.inputs.push_back(input.source);
  return Recording::note(std::move(call));
}

}  // namespace rookery
