#pragma once

#include "sampling/modes.hpp"
#include "sampling/quasi_newton.hpp"

namespace rookery {

/// Seeks a posterior's modes by many ascents from scattered starts, and keeps all that it has found.
/// docs/algorithms.md describes it.
class ModeSearch {
 public:
  /// The references must outlive it.
  ModeSearch(const Target& target, std::uint64_t seed, unsigned threads, const Deadline& deadline);

  /// From new starts, which owe nothing to a sampler. It goes on for longer while it finds new modes.
  void search();
  /// From some of the points that a sampler reached, so that their modes are known too. Any latent
  /// coordinates that they lack start at 0.
  void ascend_from(const Matrix& points);
  /// Those that are not negligible. `occupied` adds the ones that the last `ascend_from` led to.
  [[nodiscard]] Modes modes(bool occupied = false);

 private:
  struct Peak {
    Walker top;
    std::optional<Gaussian> shape{};
    bool is_occupied = false;
    /// What is taken off its log density for being far narrower than modes usually are.
    double narrowness = 0;

    [[nodiscard]] double height() const { return top.density.total - narrowness; }
  };

  [[nodiscard]] bool is_idle() const;
  /// Whether the best peak is more than a needle among the latent coordinates.
  [[nodiscard]] bool has_sound_peak() const;
  /// `base` with those coordinates drawn from their priors, or from wider ones.
  Walker scattered(const Walker& base, const Block& coordinates);
  /// A round of starts. These return how many new peaks they found.
  std::size_t search_whole();
  std::size_t search_by_blocks();
  std::size_t finish(std::vector<Ascent> ascents, bool are_occupied = false);
  /// In the neck of a funnel the density has no top, but next to no mass. Ascents that went there are
  /// dropped.
  void drop_spikes(std::vector<Ascent>& ascents);
  [[nodiscard]] Peak measured(Walker top, bool is_occupied) const;
  void scan_discrete(std::vector<Ascent>& ascents);
  /// Ascents of every block at once, with the shared coordinates held as they are in `base`.
  std::vector<Ascent> block_starts(const Walker& base, std::size_t count);
  /// The best of them, with each block taken from the ascent that did best there.
  Walker recombined(std::span<const Ascent> ascents);
  /// Notes each block's peaks where the shared coordinates are as in `base`, and ascends from the best of
  /// them.
  void search_blocks_at(const Walker& base);
  /// The point whose shared parameters lie nearest to those of the others.
  [[nodiscard]] std::size_t most_central(const Matrix& points) const;
  /// Adds it unless it is too low, or on the slopes of one of them. Returns whether it was new.
  bool add(std::vector<Peak>& peaks, Peak peak, double depth);
  [[nodiscard]] bool are_joined(const Walker& a, const Walker& b);
  [[nodiscard]] ModeSet weighed(std::vector<Peak>& peaks, const Block& coordinates, const Block& given,
                                bool occupied) const;

  const Target& target_;
  Coordinates coordinates_;
  unsigned threads_;
  const Deadline& deadline_;
  Random random_;
  MetropolisMoves moves_;
  /// The highest first.
  std::vector<Peak> peaks_;
  /// The first peak that was found has been taken to its very top, as later ones always are.
  bool is_polished_ = false;
  std::optional<std::vector<Block>> blocks_;
  /// The coordinates that are in no block.
  Block shared_, shared_parameters_;
  /// For each block: whole points that differ from each other only there.
  std::vector<std::vector<Peak>> block_peaks_;
};

}  // namespace rookery
