#pragma once

#include <algorithm>
#include <chrono>
#include <vector>

namespace indaba::bench {

template <class Work>
double microseconds_of(Work&& work) {
  const auto start = std::chrono::steady_clock::now();
  work();
  return std::chrono::duration<double, std::micro>(std::chrono::steady_clock::now() - start).count();
}

inline double quantile(std::vector<double> sample, double share) {
  std::ranges::sort(sample);
  return sample[static_cast<std::size_t>(share * static_cast<double>(sample.size() - 1))];
}

inline double median(std::vector<double> sample) { return quantile(std::move(sample), 0.5); }

}  // namespace indaba::bench
