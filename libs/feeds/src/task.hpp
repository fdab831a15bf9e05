#pragma once

#include <utility>  // Asio 1.74 uses std::exchange without it.

#include <boost/asio/awaitable.hpp>

namespace indaba::feeds {

/// A coroutine on the event loop. One that is suspended when the loop stops is destroyed with the loop, after
/// the source, so the destructors of its locals must not reach back into the source.
///
/// GCC 12 destroys an aggregate temporary in a co_await expression twice: name such arguments first.
template <class Result = void>
using Task = boost::asio::awaitable<Result>;

}  // namespace indaba::feeds
