#pragma once

#include "math/autodiff/traced.hpp"

namespace rookery {

/// A recording, cut down to the steps that its results need and laid out for a Replay. The results come in
/// sections, each of which can be run on its own. Operands here name places in a replay's memory, whose first
/// hold the inputs. The very first must be finite, since constants are read from it.
class Program {
 public:
  using Results = std::vector<Traced>;

  struct Instruction {
    Operand first;
    Operand second;
    std::uint32_t place;
  };
  /// Instructions of one kind, none of which waits for another.
  struct Run {
    Operation operation;
    const ScalarFunction* function;
    std::size_t first;
    std::size_t count;
  };
  struct Sum {
    std::vector<Operand> terms;
    double constant = 0;
  };
  struct Code {
    std::vector<Instruction> instructions;
    std::vector<Run> runs;
    std::vector<Sum> results;
    std::vector<ExternalCall> externals;
  };

  /// What depends on the first `steady` inputs alone goes into a prologue, which serves all the sections.
  Program(const Recording& recording, const std::vector<Results>& sections, std::size_t steady = 0);
  /// One section, which keeps the value of every step for a backward pass.
  static Program for_derivatives(const Recording& recording, const Results& results);

  [[nodiscard]] const Code& prologue() const { return prologue_; }
  [[nodiscard]] const Code& section(std::size_t index) const { return sections_[index]; }
  [[nodiscard]] std::size_t places() const { return places_; }

 private:
  class Assembler;

  Program() = default;

  Code prologue_;
  std::vector<Code> sections_;
  std::size_t places_ = 0;
};

}  // namespace rookery
