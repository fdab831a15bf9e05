#include "market/signal_board.hpp"

#include <gtest/gtest.h>

namespace indaba::market {
namespace {

using Changes = std::vector<SignalValue>;

Timestamp second(int count) { return Timestamp{std::chrono::seconds{count}}; }

template <class Kind>
Changes changes_at(SignalBoard& board, int time) {
  Event event = Kind{second(time)};
  board.stamp(event);
  return std::get<Kind>(event).signals;
}

TEST(SignalBoard, AValueIsHeldBackUntilTheStepThatMayKnowIt) {
  SignalBoard board(2);
  board.add({{{second(21)}, {0, 0, 4}}, {{second(20), true}, {1, 0, 3}}, {{second(20)}, {0, 1, 2}}});
  EXPECT_EQ(changes_at<Slice>(board, 19), Changes{});
  EXPECT_EQ(changes_at<Slice>(board, 20), (Changes{{0, 1, 2}}));
  EXPECT_EQ(changes_at<DayClose>(board, 20), (Changes{{1, 0, 3}}));
  EXPECT_EQ(changes_at<Slice>(board, 99), (Changes{{0, 0, 4}}));
}

TEST(SignalBoard, TheLatestValueCountsInWhateverOrderTheyCome) {
  SignalBoard board(1);
  board.add({{{second(5)}, {0, 0, 1}}, {{second(5)}, {0, 0, 2}}, {{second(5)}, {1, 0, 3}}});
  board.add({{{second(5)}, {1, 0, 4}}, {{second(3)}, {0, 0, 5}}});
  EXPECT_EQ(changes_at<Slice>(board, 10), (Changes{{0, 0, 2}, {1, 0, 4}}));
  board.add({{{second(4)}, {0, 0, 6}}, {{second(6)}, {1, 0, 7}}});
  EXPECT_EQ(changes_at<Slice>(board, 20), (Changes{{1, 0, 7}}));
}

TEST(SignalBoard, ReportsGivenAnewTellOnlyWhatDiffers) {
  SignalBoard board(1);
  board.add({{{second(5)}, {0, 0, 1}}, {{second(5)}, {1, 0, 2}}, {{second(15)}, {0, 0, 9}}});
  changes_at<Slice>(board, 10);
  board.clear();
  board.add({{{second(5)}, {0, 0, 1}}, {{second(4)}, {1, 0, 3}}});
  EXPECT_EQ(changes_at<Slice>(board, 20), (Changes{{1, 0, 3}}));
}

}  // namespace
}  // namespace indaba::market
