#include "store/unfinished_output.hpp"

#include <vector>

namespace indaba::store {
namespace {

struct Registry {
  std::recursive_timed_mutex mutex;
  std::vector<UnfinishedOutput*> outputs;
};

/// Never destroyed, since a signal may come while the program exits.
Registry& registry() {
  static auto* const only = new Registry;
  return *only;
}

}  // namespace

Uninterrupted uninterrupted() { return Uninterrupted{registry().mutex}; }

UnfinishedOutput::UnfinishedOutput(std::function<void()> discard) : discard_(std::move(discard)) {
  const Uninterrupted lock = uninterrupted();
  registry().outputs.push_back(this);
}

UnfinishedOutput::~UnfinishedOutput() {
  const Uninterrupted lock = uninterrupted();
  discard_();
  std::erase(registry().outputs, this);
}

void UnfinishedOutput::publish(const std::function<void()>& steps) {
  const Uninterrupted lock = uninterrupted();
  steps();
  published_ = true;
}

bool UnfinishedOutput::discard_all() {
  if (!registry().mutex.try_lock_for(std::chrono::seconds{1})) return false;
  bool any_lost = false;
  for (const UnfinishedOutput* output : registry().outputs) {
    output->discard_();
    any_lost |= !output->published_;
  }
  return any_lost;
}

}  // namespace indaba::store
