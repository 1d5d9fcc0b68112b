#include "sampling/chain_batch.hpp"

#include <mutex>

#include "base/parallel.hpp"
#include "math/autodiff/replay.hpp"

namespace rookery {
namespace {

class ChainBatch {
 public:
  ChainBatch(std::vector<MarkovChain*> chains, const Kernel& kernel)
      : chains_(std::move(chains)),
        kernel_(kernel),
        moves_(chains_.front()->moves()),
        points_(kernel.plain_walk ? Lanes::width : chains_.size(), moves_.coordinates().dimension()),
        gradients_(kernel.hamiltonian ? chains_.size() : 0, points_.columns()),
        densities_(points_.rows()) {}

  /// The iterations that its slowest chain still needs.
  [[nodiscard]] std::size_t work_left() const {
    std::size_t most = 0;
    for (const MarkovChain* chain : chains_) most = std::max(most, chain->work_left());
    return most;
  }

  /// It can stop at any round, and go on later from there.
  void run(const Deadline& deadline, double seconds) {
    const double until = deadline.elapsed() + seconds;
    for (std::size_t round = 1;; ++round) {
      std::erase_if(chains_, [](const MarkovChain* chain) { return chain->work_left() == 0; });
      // Reading the clock costs a tenth of a cheap round.
      constexpr std::size_t rounds_between_looks = 16;
      const bool looks = round % rounds_between_looks == 0 || !(kernel_.hamiltonian || kernel_.plain_walk);
      if (chains_.empty() || (looks && (deadline.passed() || (round > 1 && deadline.elapsed() > until))))
        return;
      if (kernel_.plain_walk) {
        walk_plainly();
      } else {
        begin_iterations();
        if (kernel_.hamiltonian) leapfrog();
      }
    }
  }

 private:
  void walk_plainly() {
    const std::size_t ahead = moves_.evaluator().is_wide() ? (chains_.size() > 2 ? 4 : 8) : 1;
    std::array<std::size_t, Replay::derivative_lanes + 1> firsts{};
    for (std::size_t i = 0; i < chains_.size(); ++i) {
      MarkovChain& chain = *chains_[i];
      firsts.at(i + 1) =
          firsts.at(i) + chain.plain_walk().propose(kernel_.mass_matrix, chain.step_size(),
                                                    chain.is_tuning() ? 1 : ahead, points_, firsts.at(i));
    }
    moves_.evaluator().densities(points_, std::span(densities_).first(firsts.at(chains_.size())));
    for (std::size_t i = 0; i < chains_.size(); ++i) {
      bool accepted = false;
      for (std::size_t row = firsts.at(i); row < firsts.at(i + 1) && !accepted && chains_[i]->work_left() > 0;
           ++row) {
        accepted = chains_[i]->plain_walk().decide(points_.row(row), densities_[row]);
        chains_[i]->end_iteration(kernel_, {accepted ? 1.0 : 0.0});
      }
    }
  }

  /// For the chains that are not in the middle of a trajectory.
  void begin_iterations() {
    batch_.clear();
    for (MarkovChain* chain : chains_) {
      if (!chain->nuts().is_under_way()) batch_.push_back(chain->as_member());
    }
    if (batch_.empty()) return;
    move_without_gradients();
    for (MarkovChain* chain : chains_) {
      if (!kernel_.hamiltonian) {
        chain->end_iteration(kernel_, {1});
      } else if (!chain->nuts().is_under_way()) {
        chain->nuts().begin(kernel_.mass_matrix, kernel_.held, chain->step_size(), kernel_.doublings);
      }
    }
  }

  void move_without_gradients() {
    // Parameters and states take turns twice, since each limits how far the other can move.
    const int turns = kernel_.redraws > 0 ? 2 : 1;
    for (int turn = turns - 1; turn >= 0; --turn) {
      moves_.independence_step(batch_, kernel_.proposal, (kernel_.independence_steps + turn) / turns);
      moves_.redraw_latents(batch_, (kernel_.redraws + turn) / turns);
    }
    for (int i = 0; i < kernel_.refreshes; ++i) moves_.refresh_latents(batch_);
    if (kernel_.steps_discrete) moves_.step_discrete(batch_);
    moves_.move_between_modes(batch_, kernel_.jumps);
  }

  void leapfrog() {
    for (std::size_t i = 0; i < chains_.size(); ++i)
      std::ranges::copy(chains_[i]->nuts().next_position(), points_.row(i).begin());
    moves_.evaluator().gradients(points_, gradients_, std::span(densities_).first(chains_.size()));
    for (std::size_t i = 0; i < chains_.size(); ++i) {
      Nuts& nuts = chains_[i]->nuts();
      nuts.supply_gradient(densities_[i], gradients_.row(i));
      if (!nuts.is_under_way()) chains_[i]->end_iteration(kernel_, nuts.transition());
    }
  }

  std::vector<MarkovChain*> chains_;
  const Kernel& kernel_;
  MetropolisMoves& moves_;
  std::vector<BatchMember> batch_;
  Matrix points_;
  Matrix gradients_;
  std::vector<Density> densities_;
};

/// `finish` is called for each chain, by its index, on its batch's thread.
void run_in_batches(Chains& chains, const Kernel& kernel, unsigned threads, const Deadline& deadline,
                    const std::function<void(std::size_t)>& finish) {
  constexpr std::size_t most_members = Replay::derivative_lanes;
  constexpr double seconds_in_a_turn = 0.01;
  const std::size_t batches = std::clamp<std::size_t>(
      thread_count(threads), (chains.size() + most_members - 1) / most_members, chains.size());
  std::vector<ChainBatch> all;
  all.reserve(batches);
  std::vector<std::size_t> waiting;
  for (std::size_t batch = 0; batch < batches; ++batch) {
    std::vector<MarkovChain*> members;
    for (std::size_t i = batch; i < chains.size(); i += batches) members.push_back(&chains[i]);
    all.emplace_back(std::move(members), kernel);
    waiting.push_back(batch);
  }
  // Short turns, each for the batch that is furthest behind, keep all threads busy to the end.
  const std::size_t workers = std::min<std::size_t>(thread_count(threads), batches);
  const double turn = workers == 1 || workers == batches ? infinity : seconds_in_a_turn;
  std::mutex guard;
  parallel_for(workers, threads, [&](std::size_t /*worker*/) {
    for (std::unique_lock lock(guard); !waiting.empty();) {
      const std::size_t batch =
          *std::ranges::max_element(waiting, {}, [&](std::size_t i) { return all[i].work_left(); });
      std::erase(waiting, batch);
      lock.unlock();
      all[batch].run(deadline, turn);
      const bool goes_on = all[batch].work_left() > 0 && !deadline.passed();
      for (std::size_t i = batch; !goes_on && i < chains.size(); i += batches) finish(i);
      lock.lock();
      if (goes_on) waiting.push_back(batch);
    }
  });
}

}  // namespace

std::vector<Matrix> warm_up_all(Chains& chains, const Kernel& kernel, std::size_t iterations,
                                unsigned threads, const Deadline& deadline) {
  for (MarkovChain& chain : chains) chain.begin_warm_up(kernel, iterations);
  std::vector<Matrix> visited(chains.size());
  run_in_batches(chains, kernel, threads, deadline,
                 [&](std::size_t i) { visited[i] = chains[i].end_warm_up(kernel); });
  return visited;
}

void draw_until(Chains& chains, const Kernel& kernel, std::size_t draws, std::size_t thin, unsigned threads,
                const Deadline& deadline) {
  for (MarkovChain& chain : chains) chain.begin_sampling(draws, thin);
  run_in_batches(chains, kernel, threads, deadline, [&](std::size_t i) { chains[i].end_sampling(); });
}

}  // namespace rookery
