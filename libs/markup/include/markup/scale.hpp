#pragma once

#include <string>
#include <vector>

namespace indaba::markup {

enum class Unit {
  number,
  fraction,  ///< Shown as a percentage.
  wealth,    ///< On a logarithmic scale if its range is wide.
  date,      ///< Days since 1970.
};

/// Places values along an axis.
class Scale {
 public:
  struct Tick {
    double value = 0;
    std::string label;
  };

  /// With `padded`, the range gets a margin, but does not cross 0 or a fraction's 100% to get it.
  Scale(Unit unit, double least, double greatest, bool padded);

  bool logarithmic() const { return logarithmic_; }
  /// From 0 to 1. What lies beyond the range, as ruin does on a logarithmic scale, is put at its edge.
  double place(double value) const;
  /// Round values within the range: at least one, and no more than `most`.
  std::vector<Tick> ticks(std::size_t most) const;

 private:
  std::vector<Tick> linear_ticks(std::size_t most) const;
  std::vector<Tick> logarithmic_ticks(std::size_t most) const;
  std::vector<Tick> date_ticks(std::size_t most) const;

  Unit unit_;
  bool logarithmic_;
  // Logarithms, on that scale.
  double low_;
  double high_;
};

}  // namespace indaba::markup
