#include "browser.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <csignal>

namespace indaba::test {
namespace {

using nlohmann::json;

constexpr int kPatienceMs = 120'000;

/// Open for both reading and writing, so that neither side waits for the other.
int open_fifo(const std::filesystem::path& path) {
  const int descriptor = mkfifo(path.c_str(), 0600) == 0 ? ::open(path.c_str(), O_RDWR | O_CLOEXEC) : -1;
  if (descriptor < 0) throw std::runtime_error("cannot make " + path.string());
  return descriptor;
}

/// Chromium reads commands from descriptor 3 and answers on 4. It can resolve no host name.
std::vector<std::string> chromium_command(const TempDir& folder) {
  std::vector<std::string> command{"sh",
                                   "-c",
                                   R"(exec chromium "$@" 3<"$0/in" 4>"$0/out")",
                                   folder.path(),
                                   "--headless",
                                   "--remote-debugging-pipe",
                                   "--disable-gpu",
                                   "--disable-quic",
                                   "--no-first-run",
                                   "--disable-background-networking",
                                   "--disable-component-update",
                                   "--disable-sync",
                                   "--host-resolver-rules=MAP * ~NOTFOUND",
                                   "--user-data-dir=" + (folder / "profile").string()};
  if (geteuid() == 0) command.emplace_back("--no-sandbox");
  return command;
}

}  // namespace

bool Browser::is_installed() { return run({"sh", "-c", "command -v chromium"}).status == 0; }

Browser::Browser()
    : to_browser_(open_fifo(folder_ / "in")),
      from_browser_(open_fifo(folder_ / "out")),
      process_(chromium_command(folder_)) {
  const auto target = call("Target.createTarget", {{"url", "about:blank"}}).at("targetId");
  session_ = call("Target.attachToTarget", {{"targetId", target}, {"flatten", true}}).at("sessionId");
  for (const auto* domain : {"Page.enable", "Network.enable", "Log.enable", "Runtime.enable"}) call(domain);
}

// The end of its commands tells Chromium to shut down, with its helpers.
Browser::~Browser() {
  close(to_browser_);
  if (!eventually([this] { return process_.poll().has_value(); }, std::chrono::seconds{20}))
    process_.signal(SIGKILL);
  close(from_browser_);
}

void Browser::open(const std::filesystem::path& page) {
  call("Page.navigate", {{"url", "file://" + page.string()}});
  if (!eventually(
          [this] { return evaluate("location.protocol + document.readyState") == "file:complete"; })) {
    throw std::runtime_error("the page did not load");
  }
}

json Browser::evaluate(const std::string& script) {
  const auto answer = call("Runtime.evaluate", {{"expression", script}, {"returnByValue", true}});
  if (answer.contains("exceptionDetails")) throw std::runtime_error(answer.dump());
  return answer.at("result").at("value");
}

json Browser::call(const std::string& method, const json& parameters) {
  json command{{"id", ++last_id_}, {"method", method}, {"params", parameters}};
  if (!session_.empty()) command["sessionId"] = session_;
  const auto bytes = command.dump() + '\0';
  if (write(to_browser_, bytes.data(), bytes.size()) != std::ssize(bytes))
    throw std::runtime_error("cannot reach Chromium");
  for (;;) {
    const auto message = receive();
    if (message.value("id", 0) == last_id_) {
      if (message.contains("error")) throw std::runtime_error(message.dump());
      return message.at("result");
    }
    const auto event = message.value("method", "");
    if (event == "Network.requestWillBeSent") requests.push_back(message["params"]["request"]["url"]);
    if (event == "Log.entryAdded" || event == "Runtime.consoleAPICalled" ||
        event == "Runtime.exceptionThrown" || event == "Page.javascriptDialogOpening") {
      complaints.push_back(message.dump());
    }
  }
}

json Browser::receive() {
  while (unread_.find('\0') == std::string::npos) {
    pollfd readable{from_browser_, POLLIN, 0};
    std::array<char, 65536> buffer{};
    const auto size =
        poll(&readable, 1, kPatienceMs) == 1 ? read(from_browser_, buffer.data(), buffer.size()) : 0;
    if (size <= 0) throw std::runtime_error("Chromium does not answer: " + process_.err());
    unread_.append(buffer.data(), size);
  }
  const auto end = unread_.find('\0');
  auto message = json::parse(unread_.substr(0, end));
  unread_.erase(0, end + 1);
  return message;
}

}  // namespace indaba::test
