#include "browser.hpp"

#include <gmock/gmock.h>

#include "running_indaba.hpp"

namespace indaba::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

constexpr auto kFaultsInCharts = R"([...document.querySelectorAll('figure')].flatMap(figure => {
  const all = selector => [...figure.querySelectorAll(selector)];
  const boxes = selector => all(selector).map(element => element.getBoundingClientRect());
  const marks = all('path:not(.grid):not(.guide)'), ticks = boxes('span.x');
  return Object.entries({
    size: boxes('svg').some(box => box.width > 70 && box.height > 70),
    marks: marks.some(path => path.getBBox().width > 0) && marks.every(path => getComputedStyle(path).stroke != 'none'),
    titles: all('h3, .x-title, .y-title').filter(title => title.innerText).length == 3,
    legend: all('.legend li').length > 0,
    ticks: ticks.length > 0 && all('span.y').length > 0,
    overlap: ticks.every((box, i) => i == 0 || box.left >= ticks[i - 1].right),
    type: all('span, li').every(label => parseFloat(getComputedStyle(label).fontSize) >= 9),
    edges: boxes('span').every(box => box.left >= 0 && box.right <= innerWidth),
  }).filter(([, holds]) => !holds).map(([fault]) => figure.querySelector('h3').innerText + ': ' + fault);
}))";

class InChromium : public testing::Test {
 protected:
  void SetUp() override {
    if (!Browser::is_installed()) GTEST_SKIP() << "chromium is not on PATH";
  }

  /// The report of a synthetic market in which one stock is named `name`.
  std::filesystem::path report_with_stock(const std::string& name) {
    const auto config = generated_market(folder / "market", 25);
    const auto renamed = read_csv(folder / "market/daily.csv").at(0).at("symbol");
    for (const std::string file : {"market/bars.csv", "market/daily.csv"}) {
      auto text = read_file(folder / file);
      for (auto at = text.find(renamed); at != std::string::npos; at = text.find(renamed, at + name.size())) {
        text.replace(at, renamed.size(), name);
      }
      folder.write(file, text);
    }
    indaba({"replay", "--config", config, "--out", folder / "run"});
    indaba({"analyze", folder / "run", "--simulations", "200"});
    return folder / "run/report.html";
  }

  /// At a desk, on a phone and on paper.
  static void expect_sound_charts(Browser& browser) {
    for (const auto& [width, media] : {std::pair{1280, "screen"}, {360, "screen"}, {720, "print"}}) {
      browser.call("Emulation.setEmulatedMedia", {{"media", media}});
      browser.call("Emulation.setDeviceMetricsOverride",
                   {{"width", width}, {"height", 800}, {"deviceScaleFactor", 1}, {"mobile", false}});
      EXPECT_EQ(browser.evaluate(kFaultsInCharts).dump(), "[]") << width;
      EXPECT_LE(browser.evaluate("document.documentElement.scrollWidth"), width);
    }
    EXPECT_EQ(browser.evaluate("document.scripts.length"), 0);
    EXPECT_THAT(browser.complaints, IsEmpty());
  }

  TempDir folder;
};

TEST_F(InChromium, TheReportDrawsEveryChartWithoutErrorsOrRequests) {
  const auto report = report_with_stock("<script>");
  EXPECT_LT(std::filesystem::file_size(report), 5'000'000);
  Browser browser;
  browser.open(report);

  EXPECT_THAT(
      browser.evaluate("[...document.querySelectorAll('.chart:not(.small)')].map(chart => chart.id)")
          .get<std::vector<std::string>>(),
      ElementsAre("strategy", "benchmarks", "drawdown", "min-t-gross", "min-t-net", "loss", "logits-gross",
                  "sharpes-gross", "logits-net", "sharpes-net", "autoencoder-by-cluster",
                  "autoencoder-by-rule", "pca-by-cluster", "pca-by-rule", "look-ahead-wealth"));
  EXPECT_EQ(browser.evaluate("document.querySelectorAll('.chart.small').length"), 17);
  EXPECT_EQ(browser.evaluate("document.querySelectorAll('path.faint').length"),
            read_csv(folder / "run/experts.csv").size());
  expect_sound_charts(browser);
  EXPECT_THAT(browser.evaluate("document.body.innerText.toLowerCase()").get<std::string>(),
              HasSubstr("<script>"));
  EXPECT_THAT(browser.requests, ElementsAre("file://" + report.string()));
}

TEST_F(InChromium, ACostAwareReportDrawsThePolicyAndTheMembers) {
  indaba({"replay", "--config", source_file("tests/data/late_and_dead/case.toml"), "--out", folder / "run",
          "--set", "policy.kind=cost_aware", "--set", "policy.cost_bp=1"});
  indaba({"analyze", folder / "run", "--simulations", "200"});
  Browser browser;
  browser.open(folder / "run/report.html");
  EXPECT_EQ(browser.evaluate("document.querySelectorAll('#leverage, #members').length"), 2);
  EXPECT_EQ(browser.evaluate("document.querySelectorAll('#policy .chart.small').length"), 17);
  EXPECT_EQ(browser.evaluate("document.querySelectorAll('#rules tbody tr').length"), 34);
  EXPECT_EQ(browser.evaluate("document.querySelectorAll('.timeline i').length"),
            std::ranges::count(read_csv(folder / "run/members.csv"), "in",
                               [](const CsvRow& row) { return row.at("change"); }));
  expect_sound_charts(browser);
}

TEST_F(InChromium, TheSweepsPageDrawsItsMapAndCharts) {
  indaba({"sweep", "--config", generated_market(folder / "market", 25), "--out", folder / "sweep", "--vary",
          "experts.short=4,10,16", "--vary", "account.band_percent=0.5,2"});
  Browser browser;
  browser.open(folder / "sweep/sweep.html");
  EXPECT_THAT(browser.evaluate("[...document.querySelectorAll('.chart')].map(chart => chart.id)")
                  .get<std::vector<std::string>>(),
              ElementsAre("walk-forward", "logits-trials", "sharpes-trials"));
  EXPECT_EQ(browser.evaluate("document.querySelectorAll('.heat tbody td').length"), 6);
  expect_sound_charts(browser);
  EXPECT_EQ(browser.requests.size(), 1);
}

TEST_F(InChromium, ThoseChecksCatchABrokenPage) {
  Browser browser;
  browser.open(
      folder.write("broken.html",
                   R"(<figure><h3>Empty</h3><svg><path d="m1 nan"/></svg></figure><img src="absent.png">)"));
  EXPECT_THAT(browser.evaluate(kFaultsInCharts).dump(), HasSubstr("Empty: marks"));
  EXPECT_THAT(browser.requests, testing::Contains(HasSubstr("absent.png")));
  EXPECT_THAT(browser.complaints, testing::Contains(HasSubstr("<path> attribute d")));
}

}  // namespace
}  // namespace indaba::test
