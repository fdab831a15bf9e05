#include <random>

#include <gtest/gtest.h>

#include "support/files.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size);

namespace indaba::formula {

// A short, seeded run of the fuzzer's target, so that every build and the sanitizers see it.
TEST(Garbled, SplicesOfTheFuzzersSeedsKeepItsPromises) {
  std::vector<std::string> seeds;
  for (const auto& entry :
       std::filesystem::directory_iterator(test::source_file("tests/fuzz/formula_seeds"))) {
    seeds.push_back(test::read_file(entry));
  }
  ASSERT_FALSE(seeds.empty());
  std::ranges::sort(seeds);
  std::mt19937 random(1);
  for (int round = 0; round < 3000; ++round) {
    std::string text = seeds[random() % seeds.size()];
    const std::string& other = seeds[random() % seeds.size()];
    const std::size_t place = random() % text.size();
    const std::size_t dropped = random() % 4;
    const std::size_t from = random() % other.size();
    text.replace(place, dropped, other.substr(from, random() % 4));
    if (round % 10 == 0) text[place / 2] = static_cast<char>(random());
    EXPECT_NO_THROW(LLVMFuzzerTestOneInput(reinterpret_cast<const std::uint8_t*>(text.data()), text.size()))
        << text;
  }
}

}  // namespace indaba::formula
