// bare_relay FROM TO FILE: the least that a durable learner could do. It appends each message to a file,
// syncs that, and passes the message on.

#include <fcntl.h>
#include <unistd.h>

#include <cstdio>

#include <zmq.hpp>

int main(int argc, char** argv) try {
  if (argc != 4) return 2;
  zmq::context_t context;
  zmq::socket_t from(context, zmq::socket_type::sub);
  zmq::socket_t to(context, zmq::socket_type::pub);
  from.set(zmq::sockopt::subscribe, "event/");
  from.connect(argv[1]);
  to.bind(argv[2]);
  const int file = open(argv[3], O_WRONLY | O_CREAT | O_APPEND, 0600);
  for (zmq::message_t topic, body; from.recv(topic) && from.recv(body);) {
    if (write(file, body.data(), body.size()) < 0 || fdatasync(file) != 0) return 1;
    to.send(zmq::str_buffer("controls/"), zmq::send_flags::sndmore);
    to.send(body, zmq::send_flags::none);
  }
} catch (const std::exception& error) {
  std::puts(error.what());
  return 1;
}
