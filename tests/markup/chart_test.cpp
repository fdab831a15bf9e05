#include "markup/chart.hpp"

#include <cmath>

#include <gmock/gmock.h>

#include "support/property.hpp"

namespace indaba::markup {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

std::vector<std::string> labels(Unit unit, double least, double greatest) {
  std::vector<std::string> found;
  for (const auto& tick : Scale(unit, least, greatest, false).ticks(6)) found.push_back(tick.label);
  return found;
}

double days(int year, unsigned month, unsigned day) {
  return static_cast<double>(market::make_date(year, month, day).time_since_epoch().count());
}

TEST(Scale, TicksAreRoundAndInTheAxissUnit) {
  EXPECT_THAT(labels(Unit::number, -0.25, 0.35), ElementsAre("-0.2", "-0.1", "0", "0.1", "0.2", "0.3"));
  EXPECT_THAT(labels(Unit::fraction, -0.3, 0), ElementsAre("-30%", "-20%", "-10%", "0%"));
  EXPECT_THAT(labels(Unit::wealth, 0.4, 12), ElementsAre("0.5", "1", "2", "5", "10"));
  EXPECT_THAT(labels(Unit::wealth, 0.9, 2e6), ElementsAre("1", "100", "10000", "1e+06"));
  EXPECT_THAT(labels(Unit::date, days(2009, 10, 22), days(2016, 4, 29)),
              ElementsAre("2010", "2012", "2014", "2016"));
  EXPECT_THAT(labels(Unit::date, days(2024, 11, 5), days(2025, 2, 9)), ElementsAre("Dec", "2025", "Feb"));
  EXPECT_THAT(labels(Unit::date, days(2024, 2, 28), days(2024, 3, 1)),
              ElementsAre("28 Feb", "29 Feb", "1 Mar"));
}

TEST(Scale, HoldsAnyRangeWithAFewTicks) {
  EXPECT_TRUE(test::holds([] {
    const auto unit = *rc::gen::element(Unit::number, Unit::fraction, Unit::wealth);
    const double least = *rc::gen::inRange(-9, 10) * std::pow(10, *rc::gen::inRange(-12, 12));
    const double greatest = least + *rc::gen::inRange(0, 10) * std::pow(10, *rc::gen::inRange(-12, 30));
    const Scale scale(unit, least, greatest, true);
    RC_ASSERT(scale.place(least) <= scale.place(greatest));
    const auto ticks = scale.ticks(4);
    RC_ASSERT(!ticks.empty() && ticks.size() <= 4);
  }));
}

TEST(Chart, PutsPointsWhereTheAxesSayAndSkipsWhatIsNotFinite) {
  // Both axes run from 0 to 1, over 2,000 units, with y downward.
  const Chart chart{"id",
                    "Title",
                    {"x", Unit::fraction},
                    {"y", Unit::fraction},
                    {{"", Mark::line, kBlue, {{{0, 0}, {0.25, 1}, {0.5, NAN}, {1, 0.5}}}}}};
  EXPECT_THAT(render(chart).markup(), HasSubstr(R"(d="m0 2000l0 0 500 -2000 1500 1000")"));
}

TEST(Chart, DoesNotStretchItsScaleOfWealthToReachRuin) {
  const auto with_last = [](double wealth) {
    return render(Chart{.y = {"", Unit::wealth}, .layers = {{.curves = {{{0, 1}, {1, 0.5}, {2, wealth}}}}}})
        .markup();
  };
  const auto labels = [](const std::string& markup) { return markup.substr(markup.find("</svg>")); };
  EXPECT_EQ(labels(with_last(0)), labels(with_last(0.05)));
  EXPECT_NE(labels(with_last(0)), labels(with_last(1e-9)));
}

TEST(Html, EscapesTextOnceAndMarkupNever) {
  const auto inner = Html::of("<i>{}</i>", "<a href='x'>&\"{}");
  EXPECT_EQ(Html::of("<b>{}{:.1f}</b>", inner, 2.0).markup(),
            "<b><i>&#60;a href=&#39;x&#39;&#62;&#38;&#34;{}</i>2.0</b>");
}

}  // namespace
}  // namespace indaba::markup
