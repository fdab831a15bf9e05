#pragma once

// The marks are SVG stretched to the width of the page, and every word is HTML laid over them. So type and
// strokes keep their size on a phone and in print, with no script.

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "market/time.hpp"
#include "markup/html.hpp"
#include "markup/scale.hpp"
#include "stats/descriptive.hpp"
#include "stats/latent_map.hpp"

namespace indaba::markup {

/// The stylesheet's palette, whose first seven stay apart for colour-blind readers.
enum Colour : int { kBlue, kRed, kGreen, kOrange, kPurple, kSky, kInk, kGrey };
inline constexpr int kColours = 19;

enum class Mark { line, dashed, dotted, faint, area, dots };

using Points = std::vector<stats::Point>;

struct Layer {
  std::string label;  ///< Not in the legend if empty.
  Mark mark = Mark::line;
  int colour = kBlue;
  std::vector<Points> curves;
};

/// A line across the plot, at a value of x, or of y if it is `level`.
struct Guide {
  std::string label;
  Mark mark = Mark::dashed;
  int colour = kInk;
  double at = 0;
  bool level = false;
};

struct Axis {
  std::string title;  ///< With its unit.
  Unit unit = Unit::number;
  std::vector<double> covers;  ///< Values to show besides those drawn.
};

struct Chart {
  enum class Shape { wide, square, small };

  std::string id;
  std::string title;
  Axis x;
  Axis y;
  std::vector<Layer> layers;
  std::vector<Guide> guides;
  std::string caption;
  Shape shape = Shape::wide;
};

/// What the stylesheet of a page with charts must hold.
std::string_view chart_style();

Html render(const Chart& chart);
/// Stands where a chart would have been.
Html no_chart(const std::string& title, const std::string& reason);

/// A value for each date, after `start` on the day before the first.
Points through_time(std::span<const market::Date> dates, std::span<const double> values, double start);
/// The outline of the bins from `first` up to `end`, as shares of all that the histogram counts.
Points outline(const stats::Histogram& histogram, std::size_t first, std::size_t end);

}  // namespace indaba::markup
