#include "bus/follower.hpp"

#include <utility>

#include <fmt/core.h>

#include "base/error.hpp"

namespace indaba::bus {
namespace {

using namespace std::chrono_literals;

constexpr auto kTick = 250ms;
constexpr auto kFetchPatience = 500ms;
constexpr auto kStall = 2s;
constexpr auto kSilenceLimit = 5s;
constexpr std::size_t kMaxEarlyEvents = 1024;
constexpr std::size_t kMaxEventBytes = 4 << 20;

}  // namespace

Follower::Follower(Loop& loop, Context& context, const config::BusSettings& settings, Start start,
                   Listener& listener)
    : listener_(&listener),
      market_(loop.context(), context,
              {Pattern::subscriber,
               "bus.market",
               settings.market,
               settings.ingest_public_key,
               {""},
               kMaxEventBytes}),
      recovery_(loop.context(), context,
                {Pattern::dealer,
                 "bus.recovery",
                 settings.recovery,
                 settings.ingest_public_key,
                 {},
                 2 * kMaxEventBytes,
                 16}),
      tick_(loop),
      journal_id_(std::move(start.journal_id)),
      next_(start.next),
      stored_(start.stored),
      latest_(start.stored),
      newest_(start.stored),
      newest_crc32_(start.stored_crc32) {
  market_.receive([this](Frames frames) { on_published(frames); }, [this] { end_batch(); });
  recovery_.receive([this](Frames frames) { on_reply(frames); }, [this] { end_batch(); });
  tick_.every(kTick, [this] { on_tick(); });
  request(true);
}

void Follower::go_back_to(std::uint64_t sequence) {
  next_ = sequence;
  request(true);
}

void Follower::acknowledge(std::uint64_t sequence) {
  stored_ = sequence;
  request(false);
}

void Follower::on_published(Frames frames) {
  const auto topic = frames.size() == 2 ? frames[0] : "";
  wire::Heartbeat heartbeat;
  if (topic == wire::kEventTopic && decode(frames[1], decoded_)) {
    heard(decoded_.journal_id, decoded_.sequence);
    offer(decoded_, has_just_stalled());
  } else if (topic == wire::kHeartbeatTopic && decode(frames[1], heartbeat) &&
             !heartbeat.journal_id.empty()) {
    heard(heartbeat.journal_id, heartbeat.sequence);
    alarm_ = heartbeat.alarm;
    last_published_ = Clock::now();
  } else if (wire::LogRecord record; topic == wire::kLogTopic && decode(frames[1], record)) {
    listener_->on_log(record);
  } else {
    ++counts_.malformed;
  }
}

void Follower::on_reply(Frames frames) {
  wire::RecoveryReply reply;
  if (frames.size() != 1 || !decode(frames[0], reply)) {
    ++counts_.malformed;
    return;
  }
  // An acknowledgement's reply says nothing of what is missing: later events may still be on their way.
  heard(reply.journal_id, reply.events.empty() ? 0 : reply.latest_sequence);
  if (reply.latest_sequence < reply.stored_sequence) {
    throw InputError(
        fmt::format("the journal ends at event {}, but the results go up to event {}; restore the journal's "
                    "latest copy, or move "
                    "results.sqlite aside to learn again from this one",
                    reply.latest_sequence, reply.stored_sequence));
  }
  last_reply_ = Clock::now();
  confirmed_ = std::max(confirmed_, reply.stored_sequence);
  for (const auto& bytes : reply.events) {
    if (!decode(bytes, decoded_) || decoded_.journal_id != journal_id_) {
      ++counts_.malformed;
    } else if (decoded_.sequence == next_) {
      enter(State::catching_up);
      const std::uint64_t before = next_;
      offer(decoded_, true);
      if (next_ <= before) continue;
      counts_.recovered += next_ - before;
      fetching_ = false;
    }
  }
}

void Follower::heard(const std::string& journal_id, std::uint64_t latest) {
  if (journal_id_.empty()) journal_id_ = journal_id;
  if (journal_id != journal_id_) {
    throw InputError(
        fmt::format("ingest is serving journal {}, but these results come from journal {}; point bus.market "
                    "and bus.recovery at "
                    "the right ingest, or give the learner a new state folder",
                    journal_id, journal_id_));
  }
  latest_ = std::max(latest_, latest);
  heard_in_batch_ = true;
}

void Follower::offer(const wire::MarketEvent& event, bool late) {
  if (event.sequence < next_) {
    ++counts_.duplicates;
  } else if (event.sequence > next_) {
    if (early_.size() < kMaxEarlyEvents) early_.emplace(event.sequence, event);
  } else {
    deliver(event, late || latest_ > event.sequence);
    while (!early_.empty() && early_.begin()->first <= next_) {
      const auto waiting = early_.extract(early_.begin());
      if (waiting.key() == next_) deliver(waiting.mapped(), true);
    }
  }
}

void Follower::deliver(const wire::MarketEvent& event, bool late) {
  const bool is_new = event.sequence > newest_;
  if (event.sequence >= newest_ && (is_new ? event.previous_crc32 : event.crc32) != newest_crc32_) {
    throw InputError(fmt::format(
        "the journal's events up to {} are not those that the results come from, as after restoring the "
        "journal "
        "alone; restore both from one backup, or move results.sqlite aside to learn again from this journal",
        newest_));
  }
  next_ = event.sequence + 1;
  if (!listener_->on_event(event, late)) {
    next_ = event.sequence;
    ++counts_.malformed;
    return;
  }
  if (!is_new) return;
  newest_ = event.sequence;
  newest_crc32_ = event.crc32;
}

/// Whatever queued up while this thread stood still is old, though nothing in it says so.
bool Follower::has_just_stalled() {
  const auto now = Clock::now();
  if (now - std::exchange(last_awake_, now) > kStall) backlog_until_ = now + kTick;
  return now < backlog_until_;
}

void Follower::end_batch() {
  if (!std::exchange(heard_in_batch_, false)) return;
  last_heard_ = Clock::now();
  const bool behind = latest_ >= next_;
  // Ask first, so that ingest reads the journal while we store.
  if (behind && !fetching_) request(true);
  if (!behind) fetching_ = false;
  listener_->on_batch_end();
  enter(behind ? State::catching_up : State::live);
}

void Follower::on_tick() {
  has_just_stalled();
  const auto now = Clock::now();
  if (now - last_heard_ > kSilenceLimit) enter(State::joining);
  if (now - last_published_ > kSilenceLimit) {
    market_.reconnect();
    last_published_ = now;
  }
  if (now - last_reply_ > kSilenceLimit) {
    recovery_.reconnect();
    last_reply_ = now;
  }
  // This repeats the acknowledgement too, which a restarted ingest has forgotten.
  request(state_ != State::live && now - fetch_sent_ > kFetchPatience);
}

void Follower::request(bool fetch) {
  recovery_.send({encode(wire::RecoveryRequest{fetch ? next_ : 0, journal_id_, stored_})});
  if (!fetch) return;
  fetching_ = true;
  fetch_sent_ = Clock::now();
}

void Follower::enter(State state) {
  if (state == state_) return;
  if (state_ == State::live && state == State::catching_up) ++counts_.gaps;
  listener_->on_state(std::exchange(state_, state), state);
}

}  // namespace indaba::bus
