#pragma once

#include <memory>

namespace rookery {

/// An immutable value whose copies share storage, so that undo steps and running fits can hold a large table.
template <class Value>
class Shared {
 public:
  Shared() : Shared(Value{}) {}
  Shared(Value value) : value_(std::make_shared<const Value>(std::move(value))) {}

  const Value& operator*() const { return *value_; }
  const Value* operator->() const { return value_.get(); }
  bool operator==(const Shared& other) const { return value_ == other.value_ || *value_ == *other.value_; }

 private:
  std::shared_ptr<const Value> value_;
};

}  // namespace rookery
