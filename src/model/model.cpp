#include "model/model.hpp"

#include "model/recorded_density.hpp"

namespace rookery {

Model::Model(FamilySpec options, ParameterTable table)
    : table_(std::move(table)),
      coordinates_{table_.discrete_coordinates(), table_.coordinates()},
      options_(std::move(options)) {}

void Model::find_starts(std::size_t cost, const std::function<bool(Values)>& is_possible) {
  starts_ = Matrix(0, coordinates_.dimension());
  std::vector<double> point(coordinates_.dimension());
  for (const bool near_data : {true, false}) {
    table_.typical_point(near_data, point);
    if (is_possible(point)) starts_.add_row(point);
  }
  // The seed is fixed so that the validator and every fit agree on whether a start exists.
  Random random(0, Stream::exploration);
  constexpr std::size_t terms_allowed = 2'000'000;
  const std::size_t cost_of_priors = 30 * (std::max<std::size_t>(10, coordinates_.parameters) - 10);
  const std::size_t tries = std::clamp<std::size_t>(terms_allowed / (cost + cost_of_priors), 50, 6000);
  for (std::size_t k = 0; k < tries && starts_.rows() == 0; ++k) {
    table_.draw_point(random, point);
    // Later tries lean into the tails, where alone a heavy harvest may be survivable.
    for (double& u : std::span(point).first(coordinates_.parameters).subspan(coordinates_.discrete))
      u += 2 * k > tries ? random.normal() : 0;
    if (is_possible(point)) starts_.add_row(point);
  }
}

const RecordedDensity& Model::recorded(const std::function<RecordedDensity()>& record) const {
  std::call_once(is_recorded_, [&] { recorded_ = std::make_shared<RecordedDensity>(record()); });
  return *recorded_;
}

std::vector<Prediction> Model::predictions_at(const Draw& draw, Random& random) const {
  std::vector<Prediction> predictions(observations_.size());
  predict(draw, random, predictions);
  return predictions;
}

void Model::lay_out(std::vector<Population> populations, std::vector<Observation> observations,
                    std::size_t further_states) {
  populations_ = std::move(populations);
  observations_ = std::move(observations);
  if (populations_.size() == 1) populations_.front().weight = 1;
  whole_ = std::ranges::min_element(populations_, {}, [](const Population& p) {
             return p.timeline.times.size();
           })->timeline;
  std::ranges::fill(whole_.harvest, no_value);
  for (Population& population : populations_) {
    population.first_state = state_count_;
    state_count_ += population.timeline.times.size();
    const Values own = Values(population.timeline.harvest).last(whole_.harvest.size());
    for (std::size_t t = 0; t < own.size(); ++t) {
      if (!std::isnan(own[t]))
        whole_.harvest[t] = std::fmax(whole_.harvest[t], 0) + population.weight * own[t];
    }
  }
  state_count_ += further_states;
}

std::vector<Part> Model::parts() const {
  std::vector<Part> all(has_several_populations() ? populations_.size() + 1 : 1);
  for (std::size_t p = 0; p + 1 < all.size(); ++p) all[p] = p;
  return all;
}

double Model::size_of(Values states, Part part, std::size_t steps_back) const {
  double total = 0;
  for (const Population& population :
       part ? std::span(populations_).subspan(*part, 1) : std::span(populations_))
    total += (part ? 1 : population.weight) * population.among(states).last(steps_back + 1).front();
  return total;
}

void Model::history(Values states, Part part, std::span<double> sizes) const {
  std::ranges::fill(sizes, 0);
  for (const Population& population :
       part ? std::span(populations_).subspan(*part, 1) : std::span(populations_))
    std::ranges::transform(
        sizes, population.among(states).last(sizes.size()), sizes.begin(),
        [weight = part ? 1 : population.weight](double sum, double size) { return sum + weight * size; });
}

void Model::draw_from_base(Random& random, std::span<double> point) const {
  parameters().draw_point(random, point);
  for (double& z : point.subspan(coordinates().parameters)) z = random.normal();
}

std::vector<std::size_t> Model::last_states() const {
  return mapped(populations_,
                [](const Population& p) { return p.first_state + p.timeline.times.size() - 1; });
}

Production Model::sum_of(const std::vector<Production>& productions) const {
  if (productions.size() == 1) return productions.front();
  Production total{0, 0, 0, no_value};
  for (std::size_t p = 0; p < productions.size(); ++p) {
    total.capacity += populations_[p].weight * productions[p].capacity;
    total.msy += populations_[p].weight * productions[p].msy;
    total.size_at_msy += populations_[p].weight * productions[p].size_at_msy;
  }
  return total;
}

}  // namespace rookery
