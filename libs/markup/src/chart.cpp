#include "markup/chart.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

namespace indaba::markup {
namespace {

constexpr double kCanvas = 2000;
constexpr std::array kMarkClasses{"line", "dashed", "dotted", "faint", "area", "dots"};

std::string classes_of(Mark mark, int colour) {
  return fmt::format("{} c{}", kMarkClasses.at(static_cast<std::size_t>(mark)), colour % kColours);
}

bool drawable(stats::Point point) { return std::isfinite(point.x) && std::isfinite(point.y); }

Scale scale_of(const Chart& chart, bool upright) {
  const Axis& axis = upright ? chart.y : chart.x;
  stats::Summary range(axis.covers);
  bool shows_ruin = false;
  for (const auto& layer : chart.layers) {
    for (const auto& curve : layer.curves) {
      for (const auto point : curve) {
        if (!drawable(point)) continue;
        const double value = upright ? point.y : point.x;
        if (axis.unit == Unit::wealth && value <= 0) {
          shows_ruin = true;
        } else {
          range.add(value);
        }
      }
    }
  }
  for (const auto& guide : chart.guides) {
    if (guide.level == upright) range.add(guide.at);
  }
  if (range.count() == 0) range.add(0);
  // On a logarithmic scale, reaching for 0 would flatten every other curve.
  if (shows_ruin) range.add(range.least() / 10);
  return {axis.unit, range.least(), range.greatest(), axis.unit != Unit::date};
}

class Plot {
 public:
  explicit Plot(const Chart& chart) : chart_(chart), x_(scale_of(chart, false)), y_(scale_of(chart, true)) {}

  Html html() const {
    const bool small = chart_.shape == Chart::Shape::small;
    Html labels, marks;
    std::string grid;
    std::size_t widest = 0;
    for (const auto& [value, label] : y_.ticks(small ? 4 : 7)) {
      grid += across(value, true);
      widest = std::max(widest, label.size());
      labels += Html::of(R"(<span class="y" style="bottom:{:.2f}%">{}</span>)", 100 * y_.place(value), label);
    }
    for (const auto& [value, label] : x_.ticks(small ? 3 : 6)) {
      grid += across(value, false);
      labels += Html::of(R"(<span class="x" style="left:{:.2f}%">{}</span>)", 100 * x_.place(value), label);
    }
    for (const auto& layer : chart_.layers) marks += paths_of(layer);
    for (const auto& guide : chart_.guides) {
      marks += path(classes_of(guide.mark, guide.colour) + " guide", across(guide.at, guide.level));
    }
    return Html::of(
        R"(<div class="y-title">{0}{1}</div><div class="plot" style="margin-left:{2}ch">)"
        R"(<svg viewBox="0 0 {3} {3}" preserveAspectRatio="none" role="img" aria-label="{4}">{5}{6}</svg>{7})"
        R"(</div><div class="x-title">{8}</div>)",
        chart_.y.title, y_.logarithmic() ? ", log scale" : "", widest + 2, kCanvas, chart_.title,
        path("grid", grid), marks, labels, chart_.x.title);
  }

 private:
  static Html path(const std::string& classes, const std::string& steps) {
    return Html::of("<path class=\"{}\" d=\"{}\"/>\n", classes, steps);
  }

  long column(double x) const { return std::lround(kCanvas * x_.place(x)); }
  long row(double y) const { return std::lround(kCanvas * (1 - y_.place(y))); }

  std::string across(double at, bool level) const {
    return level ? fmt::format("M0 {}h{}", row(at), kCanvas) : fmt::format("M{} 0v{}", column(at), kCanvas);
  }

  /// Steps are relative, which halves the size of the page.
  std::string steps_of(const Points& curve, Mark mark) const {
    std::string steps;
    long x = 0, y = 0;
    for (const auto point : curve) {
      if (!drawable(point)) continue;
      const long right = column(point.x) - x, down = row(point.y) - y;
      if (mark == Mark::dots) {
        steps += fmt::format("m{} {}h0", right, down);
      } else if (steps.empty()) {
        steps += fmt::format("m{} {}l0 0", right, down);
      } else if (right != 0 || down != 0) {
        steps += fmt::format(" {} {}", right, down);
      }
      x += right;
      y += down;
    }
    return steps;
  }

  Html paths_of(const Layer& layer) const {
    Html paths;
    for (const auto& curve : layer.curves) {
      paths += path(classes_of(layer.mark, layer.colour), steps_of(curve, layer.mark));
    }
    return paths;
  }

  const Chart& chart_;
  Scale x_;
  Scale y_;
};

Html legend_of(const Chart& chart) {
  Html keys;
  const auto add = [&keys](const auto& drawn) {
    if (drawn.label.empty()) return;
    keys += Html::of(R"(<li><i class="{}"></i>{}</li>)", classes_of(drawn.mark, drawn.colour), drawn.label);
  };
  std::ranges::for_each(chart.layers, add);
  std::ranges::for_each(chart.guides, add);
  return Html::of(R"(<ul class="legend">{}</ul>)", keys);
}

}  // namespace

std::string_view chart_style() {
  return
#include "embedded/chart.css.inc"
      ;
}

Html render(const Chart& chart) {
  constexpr std::array kShapeClasses{"wide", "square", "small"};
  return Html::of(
      "<figure id=\"{}\" class=\"chart {}\"><h3>{}</h3>{}{}<figcaption>{}</figcaption></figure>\n", chart.id,
      kShapeClasses.at(static_cast<std::size_t>(chart.shape)), chart.title, Plot(chart).html(),
      legend_of(chart), chart.caption);
}

Html no_chart(const std::string& title, const std::string& reason) {
  return Html::of("<figure class=\"absent\"><h3>{}</h3><p>{}</p></figure>\n", title, not_testable(reason));
}

Points through_time(std::span<const market::Date> dates, std::span<const double> values, double start) {
  const auto days = [](market::Date date) { return static_cast<double>(date.time_since_epoch().count()); };
  Points points{{days(dates.front()) - 1, start}};
  for (std::size_t day = 0; day < dates.size(); ++day) points.push_back({days(dates[day]), values[day]});
  return points;
}

Points outline(const stats::Histogram& histogram, std::size_t first, std::size_t end) {
  const double total = std::accumulate(histogram.counts.begin(), histogram.counts.end(), 0.0);
  const auto edge = [&](std::size_t bin) {
    return histogram.low + histogram.bin_width * static_cast<double>(bin);
  };
  Points points{{edge(first), 0}};
  for (std::size_t bin = first; bin < end; ++bin) {
    const double share = static_cast<double>(histogram.counts[bin]) / total;
    points.insert(points.end(), {{edge(bin), share}, {edge(bin + 1), share}, {edge(bin + 1), 0}});
  }
  return points;
}

}  // namespace indaba::markup
