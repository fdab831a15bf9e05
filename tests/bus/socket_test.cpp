#include "bus/socket.hpp"

#include <gmock/gmock.h>

#include "bus/endpoint.hpp"
#include "bus/keys.hpp"
#include "support/expect.hpp"
#include "support/run_until.hpp"

namespace indaba::bus {
namespace {

using test::input_error_of;
using testing::HasSubstr;

class Sockets : public testing::Test {
 protected:
  config::BusSettings keyed_as(const std::string& name) const {
    write_new_keys(folder / name);
    return {.curve = true,
            .secret_key_file = folder / (name + ".key"),
            .allowed_keys_file = folder / "friend.pub"};
  }

  test::TempDir folder;
  std::string endpoint = test::free_endpoint();
};

TEST_F(Sockets, DeliverMoreMessagesThanOneTurnTakes) {
  Context context({});
  Loop loop;
  Socket server(loop.context(), context, {Pattern::router, "key", endpoint});
  Socket client(loop.context(), context, {Pattern::dealer, "key", endpoint});
  std::vector<std::string> answers;
  server.receive([&](Frames request) { server.reply(request, std::string{request.back()} + "!"); });
  client.receive([&](Frames reply) { answers.emplace_back(reply.back()); });
  for (int i = 0; i < 900; ++i) client.send({std::to_string(i)});
  ASSERT_TRUE(test::run_until(loop, [&] { return answers.size() == 900; }));
  EXPECT_EQ(answers.back(), "899!");
}

TEST_F(Sockets, AStalledSubscriberLosesMessagesAndHoldsNobodyUp) {
  Context context({});
  Loop loop;
  const SocketOptions subscription{
      .pattern = Pattern::subscriber, .endpoint = "inproc://x", .topics = {""}, .queue_length = 5};
  Socket publisher(loop.context(), context, {.endpoint = "inproc://x", .queue_length = 5});
  Socket stalled(loop.context(), context, subscription);
  Socket lively(loop.context(), context, subscription);
  int heard = 0;
  lively.receive([&](Frames) { ++heard; });
  ASSERT_TRUE(test::run_until(loop, [&] { return publisher.has_subscribers(); }));
  for (int sent = 1; sent <= 50; ++sent) {
    publisher.send({"news"});
    ASSERT_TRUE(test::run_until(loop, [&] { return heard == sent; }));
  }
  int backlog = 0;
  stalled.receive([&](Frames) { ++backlog; });
  ASSERT_TRUE(test::run_until(loop, [&] { return backlog > 0; }));
  EXPECT_LE(backlog, 10);
}

TEST_F(Sockets, CountAndDropWhatIsTooLargeOrHasTooManyFrames) {
  Context context({});
  Loop loop;
  Socket server(loop.context(), context,
                {.pattern = Pattern::router, .endpoint = endpoint, .max_message_bytes = 1000});
  Socket client(loop.context(), context, {Pattern::dealer, "key", endpoint});
  std::vector<std::string> received;
  server.receive([&](Frames frames) { received.emplace_back(frames.back()); });
  client.send({std::string(2000, 'x')});
  client.send({"1", "2", "3", "4", "5", "6", "7", "8", "9"});
  client.send({"fine"});
  ASSERT_TRUE(test::run_until(loop, [&] { return !received.empty(); }));
  EXPECT_THAT(received, testing::ElementsAre("fine"));
  EXPECT_EQ(server.oversized(), 2);
}

TEST_F(Sockets, WithCurveAnUnlistedKeyIsRefused) {
  Context listed(keyed_as("friend"));
  Context unlisted(keyed_as("stranger"));
  Context serving(keyed_as("server"));
  const std::string server_key = read_own_keys(folder / "server.key").public_key;
  Loop loop;
  Socket server(loop.context(), serving, {Pattern::router, "key", endpoint});
  Socket stranger(loop.context(), unlisted, {Pattern::dealer, "key", endpoint, server_key});
  Socket known(loop.context(), listed, {Pattern::dealer, "key", endpoint, server_key});
  std::vector<std::string> received;
  server.receive([&](Frames frames) { received.emplace_back(frames.back()); });
  stranger.send({"stranger"});
  known.send({"friend"});
  ASSERT_TRUE(test::run_until(loop, [&] { return !received.empty() && serving.refused_clients() > 0; }));
  EXPECT_THAT(received, testing::ElementsAre("friend"));
}

TEST_F(Sockets, CurveWithoutKeysFailsClosed) {
  const auto fault_with = [&](const config::BusSettings& settings) {
    Context context(settings);
    Loop loop;
    return input_error_of(
        [&] { const Socket socket(loop.context(), context, {Pattern::publisher, "bus.logs", endpoint}); });
  };
  EXPECT_THAT(fault_with({.curve = true}), HasSubstr("bus.secret_key_file is not set"));
  auto settings = keyed_as("server");
  settings.allowed_keys_file.clear();
  EXPECT_THAT(fault_with(settings), HasSubstr("CURVE needs bus.allowed_keys_file"));
  settings.allowed_keys_file = folder.write("allowed", "# nobody\n");
  EXPECT_THAT(fault_with(settings), HasSubstr("holds no key"));
  std::filesystem::permissions(settings.secret_key_file, std::filesystem::perms::all);
  EXPECT_THAT(fault_with(settings), HasSubstr("chmod 600"));
}

TEST(Endpoints, OnlyLoopbackCountsAsLocal) {
  for (const char* local : {"tcp://127.0.0.1:1", "tcp://127.9.9.9:1", "tcp://localhost:1", "tcp://[::1]:1",
                            "ipc:///run/x", "inproc://x"}) {
    EXPECT_TRUE(is_local(local)) << local;
  }
  for (const char* open : {"tcp://*:1", "tcp://0.0.0.0:1", "tcp://eth0:1", "tcp://127.0.0.1.example:1",
                           "tcp://127.0.0.1:2;host.example:1", "pgm://lo;host.example:1"}) {
    EXPECT_FALSE(is_local(open)) << open;
  }
}

TEST_F(Sockets, AnIpcEndpointTakesNeitherAFileNorAnotherServersSocket) {
  Context context({});
  Loop loop;
  const auto listen_on = [&](const std::filesystem::path& path) {
    return std::make_unique<Socket>(loop.context(), context,
                                    SocketOptions{Pattern::router, "key", "ipc://" + path.string()});
  };
  EXPECT_THAT(input_error_of([&] { listen_on(folder.write("notes", "mine")); }),
              HasSubstr("is not a socket"));
  const auto first = listen_on(folder / "socket");
  EXPECT_THAT(input_error_of([&] { listen_on(folder / "socket"); }),
              HasSubstr("another program is listening"));
}

}  // namespace
}  // namespace indaba::bus
