"""A mock vendor on loopback. All that it says is synthetic, written from the vendors' documentation.

It takes the time from each request's Indaba-Time header, if there is one. It prints its port, and then each
request's time, path and fault.
"""

import argparse
import importlib
import json
import select
import socket
import ssl
import sys
import time
from email.utils import formatdate
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlsplit

import alpaca
from exchange import Exchange, seconds_of

PAGE = "<html><body><h1>Will be right back...</h1></body></html>"
FAULTS = ("throttle", "page", "unavailable", "drop", "cut", "slow", "echo")


class Handler(BaseHTTPRequestHandler):
    protocol_version = "HTTP/1.1"
    disable_nagle_algorithm = True
    requests = 0
    streams = 0

    def log_message(self, *_):
        pass

    def reply(self, status, body, fault=None, headers=()):
        data = (body if isinstance(body, str) else json.dumps(body)).encode()
        self.send_response(status)
        for header in (*headers, ("Transfer-Encoding", "chunked")):
            self.send_header(*header)
        self.end_headers()
        chunks = b"%x\r\n%s\r\n0\r\n\r\n" % (len(data), data)
        if fault in ("cut", "slow"):
            self.wfile.write(chunks[:9])
            self.close_connection = fault == "cut"
            time.sleep(0.02)
        if fault != "cut":
            self.wfile.write(chunks[9:] if fault == "slow" else chunks)

    def stream(self, now):
        Handler.streams += 1
        self.close_connection = True
        refuse = bool(options.fault_every) and Handler.streams % 7 != 1
        delay = 900 if self.path.endswith("delayed_sip") else 0
        alpaca.Stream(self).serve(exchange, now - delay, refuse, 401 if options.fault_every else None)

    def do_CONNECT(self):
        """As a proxy, it tunnels to the port that --tunnel-to names, whatever it is asked for."""
        print(0, self.path, None, flush=True)
        self.send_response(200)
        self.end_headers()
        self.close_connection = True
        with socket.create_connection(("127.0.0.1", options.tunnel_to)) as far:
            other = {far: self.connection, self.connection: far}
            while data := (ready := select.select(other, [], [])[0][0]).recv(65536):
                other[ready].sendall(data)

    def do_GET(self):
        address = urlsplit(self.path)
        now = int(self.headers.get("Indaba-Time", time.time()))
        Handler.requests += 1
        turn, rest = divmod(Handler.requests, options.fault_every or sys.maxsize)
        fault = None if rest else FAULTS[turn % len(FAULTS)]
        print(now, address.path, fault, flush=True)

        if fault == "unavailable" or options.down[0] <= now < options.down[1]:
            return self.reply(503, PAGE)
        if now < options.busy_until and (options.busy_for == "streams") == ("Upgrade" in self.headers):
            wait = formatdate(options.busy_until, usegmt=True) if options.busy_by_date else options.busy_until - now
            return self.reply(options.busy_status, "Busy", headers=[("Retry-After", wait)])
        if "Upgrade" in self.headers:
            return self.stream(now)
        if Handler.requests == options.stall:
            return self.rfile.read()
        if options.broken and options.broken in self.path:
            return self.reply(options.broken_status, "No.")
        if fault == "throttle":
            return self.reply(429, "Too Many Requests", headers=[("Retry-After", "200")])
        if fault == "page":
            return self.reply(200, PAGE)
        if fault == "echo":
            return self.reply(200, f'{{"unfinished": "{self.path} {self.headers.values()}')
        if fault == "drop":
            self.close_connection = True
            return None
        exchange.actions = misdated if now < options.misdated_until else true_actions
        spent = [("X-RateLimit-Remaining", "0"), ("X-RateLimit-Reset", now + 45)]
        quota = spent if Handler.requests == options.spent else []
        if options.frozen[0] <= now < options.frozen[1]:
            now = options.frozen[0]
        status, body = vendor.answer(exchange, address.path, dict(parse_qsl(address.query)), self.headers, now)
        return self.reply(status, body, fault, quota)


class Server(ThreadingHTTPServer):
    def handle_error(self, request, client_address):
        if not isinstance(sys.exception(), OSError):
            super().handle_error(request, client_address)


parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("vendor", choices=["yahoo", "eodhd", "alpaca"])
for name in ("bars", "daily", "hours", "actions", "zone"):
    parser.add_argument(f"--{name}")
parser.add_argument("--tls", help="a file with the certificate and its key")
parser.add_argument("--fault-every", type=int, help="spoil every Nth request, in each way by turns")
parser.add_argument("--stall", type=int, help="never answer this request")
parser.add_argument("--spent", type=int, help="say with this reply that the quota is spent for 45 s")
parser.add_argument("--down", type=seconds_of, nargs=2, default=(0, 0), help="answer 503 between these times")
parser.add_argument("--frozen", type=seconds_of, nargs=2, default=(0, 0), help="serve stale data between these")
parser.add_argument("--broken", help="fail requests that hold this text")
parser.add_argument("--broken-status", type=int, default=500)
parser.add_argument("--misdated", help="the ex-date to give every action at first")
parser.add_argument("--misdated-until", type=seconds_of, default=0)
parser.add_argument("--busy-until", type=seconds_of, default=0, help="until then, answer with Retry-After")
parser.add_argument("--busy-for", choices=["requests", "streams"], default="requests")
parser.add_argument("--busy-status", type=int, default=429)
parser.add_argument("--busy-by-date", action="store_true")
parser.add_argument("--dividends-in", nargs=2, help="a currency, and how many price units make one")
parser.add_argument("--unrestated", nargs=2, default=("", ""), help="Yahoo: dates between which splits are missed")
parser.add_argument("--rand-until", default="", help="Yahoo: the last date whose prices are in rand")
parser.add_argument("--zeros-on", help="Yahoo: a date whose daily rows have a close, and 0 for the rest")
parser.add_argument("--blank-until", type=seconds_of, default=0, help="Yahoo: until then, a time but no prices")
parser.add_argument("--spin-offs", nargs="*", default=[], help="Alpaca: ex-dates")
parser.add_argument("--clock-behind", type=int, default=0, help="Alpaca: seconds by which the client is fast")
parser.add_argument("--tunnel-to", type=int, help="be a proxy for the server on this port of loopback")
parser.add_argument("--dead-ipv6", action="store_true", help="let connections to the same port of ::1 hang")
options = parser.parse_args()
vendor = importlib.import_module(options.vendor)
exchange = Exchange(options)
true_actions = exchange.actions
misdated = {symbol: [a._replace(date=options.misdated) for a in true_actions[symbol]] for symbol in exchange.symbols}

server = Server(("127.0.0.1", 0), Handler)
if options.dead_ipv6:
    # A listener whose queue is full drops further connections without a word.
    dead = socket.create_server(("::1", server.server_port), family=socket.AF_INET6, backlog=0)
    queued = socket.create_connection(("::1", server.server_port))
if options.tls:
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(options.tls)
    server.socket = context.wrap_socket(server.socket, server_side=True)
print(server.server_port, flush=True)
server.serve_forever()
