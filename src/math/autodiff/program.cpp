#include "math/autodiff/program.hpp"

#include <algorithm>
#include <utility>

#include "base/ranges.hpp"

namespace rookery {

class Program::Assembler {
 public:
  Assembler(const Recording& recording, std::size_t steady_inputs)
      : steps_(recording.steps()),
        externals_(recording.externals()),
        notes_(steps_.size()),
        first_free_(recording.inputs().size()) {
    for (std::size_t i = 0; i < steps_.size(); ++i) {
      Note& note = notes_[i];
      note.is_given = i < first_free_;
      note.is_steady = i < steady_inputs || !note.is_given;
      note.place = static_cast<std::uint32_t>(i);
      for_each_operand(i, [&](std::uint32_t operand) {
        note.is_steady = note.is_steady && notes_[operand].is_steady;
        note.depth = std::max(note.depth, notes_[operand].depth + 1);
      });
    }
  }

  /// Opening a sum takes a pass over all the steps, which only a few long ones repay.
  [[nodiscard]] std::vector<Sum> sums_of(const Results& results) const {
    std::vector<Sum> sums;
    for (const Traced& result : results) {
      const auto& [step, scale, offset] = result.source;
      if (result.is_constant()) {
        sums.push_back({{}, offset});
      } else {
        sums.push_back(
            {results.size() <= 2 ? opened(step, scale) : std::vector{Operand{step, scale}}, offset});
      }
    }
    return sums;
  }

  /// Of the steady steps that those sections read. They are given from then on.
  Code prologue_for(const std::vector<std::vector<Sum>>& sections) {
    Sum read;
    const auto consider = [&](std::uint32_t step) {
      if (notes_[step].is_steady) read.terms.push_back({step, 1});
    };
    for (const std::vector<Sum>& sums : sections) {
      for (const Sum& sum : sums) {
        for (const Operand& term : sum.terms) consider(term.step);
      }
      for (const std::uint32_t step : needed_for(sums)) {
        if (!notes_[step].is_steady) for_each_operand(step, consider);
      }
    }
    Code code = assemble({read}, true);
    for (const Operand& term : read.terms) notes_[term.step].is_given = true;
    first_free_ = places;
    code.results.clear();
    return code;
  }

  /// Places that are used again stay in the processor's cache.
  Code assemble(std::vector<Sum> sums, bool reuses_places) {
    const std::vector<std::uint32_t> order = needed_for(sums);
    for (const std::uint32_t step : order)
      for_each_operand(step, [&](std::uint32_t operand) { notes_[operand].last_reader = step; });
    for (const Sum& sum : sums) {
      for (const Operand& term : sum.terms) notes_[term.step].last_reader = no_step;
    }
    Code code;
    std::vector<std::uint32_t> vacant;
    std::size_t used = first_free_;
    for (std::size_t i = 0; i < order.size(); ++i) {
      const Step& step = steps_[order[i]];
      for_each_operand(order[i], [&](std::uint32_t operand) {
        Note& note = notes_[operand];
        if (!reuses_places || note.is_given || note.last_reader != order[i]) return;
        vacant.push_back(note.place);
        note.last_reader = no_step;
      });
      if (vacant.empty()) vacant.push_back(static_cast<std::uint32_t>(used++));
      notes_[order[i]].place = vacant.back();
      code.instructions.push_back({placed(step.first), placed(step.second), vacant.back()});
      vacant.pop_back();
      if (step.operation == Operation::external) {
        code.instructions.back().first.step = static_cast<std::uint32_t>(code.externals.size());
        for (Operand& input : code.externals.emplace_back(externals_[step.first.step]).inputs)
          input = placed(input);
      }
      if (i == 0 || rank_of(order[i]) != rank_of(order[i - 1]) || step.function != code.runs.back().function)
        code.runs.push_back({step.operation, step.function, i, 0});
      ++code.runs.back().count;
    }
    for (Sum& sum : sums) {
      for (Operand& term : sum.terms) term = placed(term);
    }
    code.results = std::move(sums);
    places = std::max(places, used);
    return code;
  }

  std::size_t places = 0;

 private:
  static constexpr std::uint32_t no_step = UINT32_MAX;

  struct Note {
    /// It is in its place before a section starts.
    bool is_given = false;
    bool is_steady = false;
    bool is_listed = false;
    /// The longest chain of steps that it must wait for.
    std::uint32_t depth = 0;
    std::uint32_t place = 0;
    std::uint32_t last_reader = no_step;
  };

  void for_each_operand(std::size_t step, const auto& visit) const {
    for (const Operand& operand : {steps_[step].first, steps_[step].second}) {
      if (operand.scale != 0) visit(operand.step);
    }
    if (steps_[step].operation != Operation::external) return;
    for (const Operand& operand : externals_[steps_[step].first.step].inputs) {
      if (operand.scale != 0) visit(operand.step);
    }
  }

  [[nodiscard]] std::pair<std::uint32_t, Operation> rank_of(std::uint32_t step) const {
    return {notes_[step].depth, steps_[step].operation};
  }

  /// A constant reads the first input, times 0.
  [[nodiscard]] Operand placed(const Operand& operand) const {
    return {operand.scale == 0 ? 0 : notes_[operand.step].place, operand.scale, operand.offset};
  }

  /// The terms of a chain of additions, so that none has to wait for the one before. An addition that other
  /// steps use stays whole, or a recursion's many terms would cancel each other.
  [[nodiscard]] std::vector<Operand> opened(std::uint32_t root, double scale) const {
    std::vector<Operand> terms;
    std::vector<double> weights(root + 1);
    std::vector<bool> is_used(root + 1);
    weights[root] = scale;
    for (std::uint32_t i = root + 1; i-- > 0;) {
      const Step& step = steps_[i];
      if (step.operation == Operation::add && !is_used[i]) {
        for (const Operand& operand : {step.first, step.second})
          weights[operand.step] += weights[i] * operand.scale;
        continue;
      }
      for_each_operand(i, [&](std::uint32_t operand) { is_used[operand] = true; });
      if (weights[i] != 0) terms.push_back({i, weights[i]});
    }
    return terms;
  }

  /// In the order in which to run them.
  std::vector<std::uint32_t> needed_for(const std::vector<Sum>& sums) {
    std::vector<std::uint32_t> needed;
    const auto list = [&](std::uint32_t step) {
      if (!notes_[step].is_given && !std::exchange(notes_[step].is_listed, true)) needed.push_back(step);
    };
    for (const Sum& sum : sums) {
      for (const Operand& term : sum.terms) list(term.step);
    }
    for (std::size_t done = 0; done < needed.size();) for_each_operand(needed[done++], list);
    for (const std::uint32_t step : needed) notes_[step].is_listed = false;
    std::ranges::sort(needed, {}, [&](std::uint32_t step) { return std::pair(rank_of(step), step); });
    return needed;
  }

  const std::vector<Step>& steps_;
  const std::vector<ExternalCall>& externals_;
  std::vector<Note> notes_;
  std::size_t first_free_;
};

Program::Program(const Recording& recording, const std::vector<Results>& sections, std::size_t steady) {
  Assembler assembler(recording, steady);
  std::vector<std::vector<Sum>> sums =
      mapped(sections, [&](const Results& results) { return assembler.sums_of(results); });
  if (steady > 0) prologue_ = assembler.prologue_for(sums);
  for (std::vector<Sum>& own : sums) sections_.push_back(assembler.assemble(std::move(own), true));
  places_ = assembler.places;
}

Program Program::for_derivatives(const Recording& recording, const Results& results) {
  Assembler assembler(recording, 0);
  Program program;
  program.sections_.push_back(assembler.assemble(assembler.sums_of(results), false));
  program.places_ = assembler.places;
  return program;
}

}  // namespace rookery
