#include "document/fitter.hpp"

#include <utility>

#include "document/edits.hpp"
#include "document/qt_text.hpp"

namespace rookery::ui {
namespace {

bool wants_live_refit(const ModelState& state) {
  if (!state.stale || !state.inputs) return false;
  const FitInputs& fitted = state.fit->inputs;
  const bool was_quick = state.fit->seconds < quick_fit_seconds ||
                         (state.previous_fit && state.previous_fit->seconds < quick_fit_seconds);
  return was_quick && state.fit->draws.report.ending != Ending::stopped &&
         fitted.sampler == state.inputs->sampler && fitted.model.options == state.inputs->model.options &&
         fitted.data == state.inputs->data;
}

}  // namespace

Fitter::Fitter(Document& document)
    : document_(document), worker_([this](const std::string& message) {
        emit document_.failed(qt(message));
        finish();
      }) {
  connect(&document, &Document::changed, this, &Fitter::follow);
}

void Fitter::follow(Change change) {
  if (change == Change::opened) {
    waiting_.clear();
    worker_.abandon();
    finish();
  }
  // With no data there is nothing to wait for, so the results follow every edit.
  if ((change == Change::opened || change == Change::project) && document_.project().is_without_data())
    return fit_all();
  if (change != Change::project || !live_) return;
  for (const ModelState& state : document_.models()) {
    if (wants_live_refit(state)) enqueue({Kind::live_fit, state.name});
  }
}

void Fitter::fit(std::size_t model) { enqueue({Kind::fit, document_.models().at(model).name}); }

void Fitter::fit_all() {
  for (std::size_t i = 0; i < document_.models().size(); ++i) {
    if (!document_.models()[i].is_finished()) fit(i);
  }
  for (std::size_t i = 0; i < document_.models().size(); ++i) run_hindcast(i);
}

void Fitter::run_hindcast(std::size_t model) { enqueue({Kind::hindcast, document_.models().at(model).name}); }

void Fitter::run_longer(std::size_t model) {
  const std::shared_ptr<const Fit> last = document_.models().at(model).fit;
  const bool ran_out_of_time = last && last->draws.report.ending == Ending::time_limit;
  document_.edit("Run longer", [&](Project& project) {
    SamplerSettings& sampler = project.sampler;
    if (sampler.draws) *sampler.draws *= 2;
    if (ran_out_of_time) sampler.time_limit = 4 * sampler.time_limit.value_or(default_time_limit);
    if (sampler.draws || ran_out_of_time) return;
    // Raising the target would only move the goal of a fit that missed it.
    if (last && last->draws.report.ending == Ending::effort_limit) {
      sampler.thin =
          4 * sampler.thin.value_or(sampler.method == Method::random_walk ? last->draws.report.thin : 1);
    } else {
      sampler.target_ess = std::min(1e6, 2 * sampler.target_ess);
    }
  });
  fit(model);
}

void Fitter::stop() {
  waiting_.clear();
  worker_.hurry();
}

bool Fitter::is_fitting() const { return running_ && running_->kind != Kind::hindcast; }

void Fitter::enqueue(Job job) {
  if (contains(waiting_, job)) return;
  // Hindcasts give way to fits, which someone is waiting for.
  const bool urgent = job.kind != Kind::hindcast;
  if (urgent && running_ && running_->kind == Kind::hindcast) {
    worker_.abandon();
    waiting_.push_back(*std::exchange(running_, std::nullopt));
  }
  const auto place = urgent ? std::ranges::find(waiting_, Kind::hindcast, &Job::kind) : waiting_.end();
  waiting_.insert(place, std::move(job));
  if (!running_) start_next();
}

void Fitter::finish() {
  running_.reset();
  start_next();
}

void Fitter::start_next() {
  while (!running_ && !waiting_.empty()) {
    const Job job = waiting_.front();
    waiting_.pop_front();
    if (start(job)) running_ = job;
  }
  progress_ = {"Starting", 0, no_value};
  emit progressed();
}

Control Fitter::control_for(const std::stop_token& stop) {
  return {0, stop, [this, stop](const Progress& progress) {
            worker_.post(stop, [this, progress] {
              progress_ = progress;
              emit progressed();
            });
          }};
}

bool Fitter::start(const Job& job) {
  const ModelState* state = find_named(document_.models(), job.model);
  if (state == nullptr) return false;
  const auto model = static_cast<std::size_t>(state - document_.models().data());
  if (job.kind != Kind::hindcast) {
    const bool needed = document_.validation().can_fit(model) && !state->is_finished();
    if (needed) start_fit(job, model);
    return needed;
  }
  const HindcastRequest wanted = hindcast_request(document_.project());
  const bool done = state->hindcast && state->hindcast->answers(wanted);
  if (done || wanted.is_empty() || !state->is_finished() || !state->fit->verdict.trusted ||
      !document_.validation().is_sound("checks"))
    return false;
  worker_.start([this, fit = state->fit, wanted](const std::stop_token& stop) {
    return [this, fit, result = hindcast(*fit, wanted, control_for(stop))] {
      if (result) document_.add_hindcast(fit, *result);
      finish();
    };
  });
  return true;
}

void Fitter::start_fit(const Job& job, std::size_t model) {
  const std::shared_ptr<const Model> built = document_.validation().models[model].model;
  const FitInputs inputs = document_.models()[model].inputs.value();
  traced_names_ = built->parameters().reported_names();
  worker_.start([this, job, built, inputs](const std::stop_token& stop) {
    return [this, job,
            fit = std::make_shared<const Fit>(fit_model(inputs, built, Depth::full, control_for(stop)))] {
      constexpr std::size_t fewest_worth_showing = 40;
      const bool stopped = fit->draws.report.ending == Ending::stopped;
      if (!stopped || fit->draws.size() >= fewest_worth_showing) document_.add_fit(job.model, fit);
      if (job.kind == Kind::fit && !stopped) enqueue({Kind::hindcast, job.model});
      finish();
    };
  });
}

void fit_everything(Document& document, Fitter& fitter) {
  if (document.project().models.empty() && document.validation().data.size() > 0)
    document.edit("Add the usual candidates", add_usual_candidates);
  fitter.fit_all();
}

}  // namespace rookery::ui
