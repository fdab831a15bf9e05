#pragma once

#include <cmath>
#include <functional>
#include <limits>
#include <vector>

namespace indaba::reference {

using Vector = std::vector<double>;
using Matrix = std::vector<Vector>;

inline constexpr double kUndefined = std::numeric_limits<double>::quiet_NaN();
inline bool defined(double x) { return std::isfinite(x); }

double sum(const Vector& x);
/// 0 of nothing.
double mean(const Vector& x);
double root_mean_square(const Vector& x);
/// With the divisor `count - 1`, and 0 of fewer than two values.
double covariance(const Vector& x, const Vector& y);
double deviation(const Vector& x);
double dot(const Vector& x, const Vector& y);
double absolute_sum(const Vector& x);
/// `w` over its absolute sum, or zeros if that is at most `epsilon`.
Vector unit(Vector w, double epsilon);
/// The `x` for which `a x = b`.
Vector solve(Matrix a, Vector b);

/// A value for each bar `t = 1, 2, ...` of a run. It is undefined before the first.
using Line = std::function<double(int t)>;

/// The same line, with each value worked out once, and in the order of time.
Line remembered(Line x);
/// The `n` values that end at `t`, oldest first.
Vector window(const Line& x, int t, int n);
/// `reduce` of each window, undefined until all of the window's values are defined.
Line moving(Line x, int n, std::function<double(const Vector&)> reduce);
/// Starts as the mean of the first `n` defined values. An undefined one is skipped.
Line ema(Line x, int n);

}  // namespace indaba::reference
