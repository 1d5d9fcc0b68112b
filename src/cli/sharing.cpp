#include "cli/sharing.hpp"

#include <ostream>

#include "base/text.hpp"

namespace rookery::cli {

Shard Sharing::own_shard() const {
  if (shard.empty()) return {};
  const Cells parts = split(shard, '/');
  const double number = parts.size() == 2 ? parse_number(parts.front()).value_or(0) : 0;
  const double count = parts.size() == 2 ? parse_number(parts.back()).value_or(0) : 0;
  if (number < 1 || number > count || count > 1e6 || number != std::floor(number) ||
      count != std::floor(count))
    throw InputError("--shard", "{} must have the form I/N, with I from 1 to N.", in_quotes(shard));
  return {static_cast<std::size_t>(number), static_cast<std::size_t>(count)};
}

void note_other_release(const BatchFolder& folder, Console console) {
  if (const std::string remark = folder.record().remark(); !remark.empty())
    console.err << "note: " << remark << '\n';
}

PartProgress::PartProgress(const BatchFolder& folder, Shard shard, unsigned threads, Console console)
    : noun_(entry_of(folder.record().job).label),
      line_(console, "Fitting"),
      control_(line_.control(threads)) {
  for (std::size_t part = shard.number - 1; part < folder.record().parts; part += shard.count, ++total_)
    resumed_ += folder.has(part) ? 1U : 0U;
  if (resumed_ > 0)
    console.err << fmt::format("note: {} of {} {} are done already.\n", resumed_, total_, noun_);
}

void PartProgress::count_one() {
  const double share = static_cast<double>(++done_) / static_cast<double>(total_);
  const double left = done_ > resumed_ ? clock_.elapsed() * static_cast<double>(total_ - done_) /
                                             static_cast<double>(done_ - resumed_)
                                       : no_value;
  control_.tell({fmt::format("{} of {} {},", done_, total_, noun_), share, left});
}

}  // namespace rookery::cli
