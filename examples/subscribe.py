#!/usr/bin/python3
"""Prints the learner's controls: the current ones, then each new decision.

usage: subscribe.py [CONTROLS_ENDPOINT ADMIN_ENDPOINT]

It needs the messages compiled once, from the folder that holds indaba/v1/:
    protoc --python_out=DIR indaba/v1/market.proto indaba/v1/learner.proto; export PYTHONPATH=DIR
"""
import sys

import zmq
from indaba.v1.learner_pb2 import AdminReply, AdminRequest, Controls
from indaba.v1.market_pb2 import Heartbeat


def show(controls: Controls) -> None:
    weights = " ".join(f"{symbol}={weight!r}" for symbol, weight in zip(controls.symbols, controls.total))
    advice = "ignore" if controls.catching_up or controls.halted else "trade"
    print(controls.sequence, controls.applies_from, advice, weights, flush=True)


def main(controls_endpoint: str = "tcp://127.0.0.1:5703", admin_endpoint: str = "tcp://127.0.0.1:5704") -> None:
    context = zmq.Context.instance()
    context.setsockopt(zmq.LINGER, 0)
    published, admin = context.socket(zmq.SUB), context.socket(zmq.DEALER)
    published.setsockopt(zmq.SUBSCRIBE, b"")
    published.connect(controls_endpoint)
    admin.connect(admin_endpoint)
    poller = zmq.Poller()
    poller.register(published, zmq.POLLIN)
    poller.register(admin, zmq.POLLIN)

    latest = 0
    while True:
        if admin in dict(poller.poll()):
            controls = AdminReply.FromString(admin.recv()).controls
        else:
            topic, body = published.recv_multipart()
            # A heartbeat that is ahead of us means that we joined late, or that a message was dropped.
            if topic == b"heartbeat/" and Heartbeat.FromString(body).sequence > latest:
                admin.send(AdminRequest(command=AdminRequest.CONTROLS).SerializeToString())
            if topic != b"controls/":
                continue
            controls = Controls.FromString(body)
        if controls.sequence > latest:
            latest = controls.sequence
            show(controls)


if __name__ == "__main__":
    main(*sys.argv[1:])
