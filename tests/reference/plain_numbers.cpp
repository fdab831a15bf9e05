#include "reference/plain_numbers.hpp"

#include <algorithm>
#include <memory>
#include <numeric>

namespace indaba::reference {

double sum(const Vector& x) { return std::accumulate(x.begin(), x.end(), 0.0); }

double mean(const Vector& x) { return x.empty() ? 0 : sum(x) / static_cast<double>(x.size()); }

double root_mean_square(const Vector& x) {
  return x.empty() ? 0 : std::sqrt(dot(x, x) / static_cast<double>(x.size()));
}

double covariance(const Vector& x, const Vector& y) {
  if (x.size() < 2) return 0;
  const double x_mean = mean(x);
  const double y_mean = mean(y);
  double total = 0;
  for (std::size_t i = 0; i < x.size(); ++i) total += (x[i] - x_mean) * (y[i] - y_mean);
  return total / static_cast<double>(x.size() - 1);
}

double deviation(const Vector& x) { return std::sqrt(covariance(x, x)); }

double dot(const Vector& x, const Vector& y) {
  return std::inner_product(x.begin(), x.end(), y.begin(), 0.0);
}

double absolute_sum(const Vector& x) {
  double total = 0;
  for (const double value : x) total += std::abs(value);
  return total;
}

Vector unit(Vector w, double epsilon) {
  const double total = absolute_sum(w);
  for (double& value : w) value = total > epsilon ? value / total : 0;
  return w;
}

// Gaussian elimination. Every matrix here is positive definite, so it needs no pivoting.
Vector solve(Matrix a, Vector b) {
  const std::size_t size = b.size();
  for (std::size_t pivot = 0; pivot < size; ++pivot) {
    for (std::size_t row = pivot + 1; row < size; ++row) {
      const double factor = a[row][pivot] / a[pivot][pivot];
      for (std::size_t column = pivot; column < size; ++column) a[row][column] -= factor * a[pivot][column];
      b[row] -= factor * b[pivot];
    }
  }
  for (std::size_t row = size; row-- > 0;) {
    for (std::size_t column = row + 1; column < size; ++column) b[row] -= a[row][column] * b[column];
    b[row] /= a[row][row];
  }
  return b;
}

Line remembered(Line x) {
  return [x = std::make_shared<Line>(std::move(x)), known = std::make_shared<Vector>()](int t) {
    if (t < 1) return kUndefined;
    while (std::ssize(*known) < t) known->push_back((*x)(static_cast<int>(known->size()) + 1));
    return (*known)[t - 1];
  };
}

Vector window(const Line& x, int t, int n) {
  Vector values(n);
  for (int i = 0; i < n; ++i) values[i] = x(t - n + 1 + i);
  return values;
}

Line moving(Line x, int n, std::function<double(const Vector&)> reduce) {
  return remembered([x = std::move(x), n, reduce = std::move(reduce)](int t) {
    if (t < n) return kUndefined;
    const Vector values = window(x, t, n);
    return std::ranges::all_of(values, defined) ? reduce(values) : kUndefined;
  });
}

Line ema(Line x, int n) {
  return remembered([x = std::move(x), n, first = Vector{}, e = kUndefined](int t) mutable {
    if (!defined(x(t))) return kUndefined;
    if (std::ssize(first) == n) return e += 2.0 / (n + 1) * (x(t) - e);
    first.push_back(x(t));
    if (std::ssize(first) == n) e = mean(first);
    return e;
  });
}

}  // namespace indaba::reference
