#include "families/recruitment/curves.hpp"

namespace rookery::recruitment {

const std::vector<CurveForm>& curve_forms() {
  using enum MeanShape;
  static const std::vector<CurveForm> catalogue{
      {"ricker", "Ricker", "ln α − βx", "Recruits rise to a peak, and then fall."},
      {"beverton_holt", "Beverton-Holt", "ln α − ln(1 + βx)", "Recruits rise to a ceiling.", saturating},
      {"saila_lorda", "Saila-Lorda", "ln α + (γ − 1) ln x − βx",
       "Ricker's curve, with depensation if γ is above 1.", line, Process::none, true},
      {"sigmoid_beverton_holt", "Sigmoid Beverton-Holt", "ln α + (γ − 1) ln x − ln(1 + βx^γ)",
       "Beverton and Holt's curve, with depensation if γ is above 1.", saturating, Process::none, true},
      {"gp", "Free: Allee index", "ln α − βx + g(x)",
       "A Gaussian process lets the data choose the shape, and says how likely an Allee effect is.", line,
       Process::free},
      {"gp_conditional", "Free: greatest rate", "ln α − βx + g(x), g(0) = 0",
       "The same, pinned so that α is the maximum reproductive rate.", line, Process::pinned},
      {"gp_constant", "Free: constant mean", "ln α + g(x), g(0) = 0",
       "Pinned, and with no decline built in. It shows what the line adds.", constant, Process::pinned},
      {"gp_log", "Free: on ln S", "ln α + g(ln S) − ln S",
       "Assumes only that recruits are positive, and so says least about the origin.", constant,
       Process::on_logs},
      {"theta_ricker", "Theta-Ricker", "ln α − βx^θ",
       "Ricker's curve with a free shape. Above 1, θ puts the crowding off until spawners are many.", line,
       Process::none, false, true}};
  return catalogue;
}

}  // namespace rookery::recruitment
