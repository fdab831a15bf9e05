"""Where the services are, and the keys that reach them."""

import dataclasses
import importlib
import ipaddress
import os
import re
import stat
import tomllib
from pathlib import Path
from typing import Any

import zmq

from .._errors import InputError

_KEY = re.compile(r"[0-9a-zA-Z.\-:+=^!/*?&<>()\[\]{}@%$#]{40}")
_MOST_KEY_FILE_BYTES = 1 << 20


@dataclasses.dataclass(frozen=True)
class Bus:
    """The keys of the configuration's `[bus]` table that a client needs, with the same defaults.

    An endpoint off loopback is reached with CURVE, and with `curve` every one is. The secret key comes from
    `secret_key_file`, or else from INDABA_SECRET_KEY. A service's public key is the client's own unless given.

    >>> Bus(admin="tcp://127.0.0.1:6704").controls
    'tcp://127.0.0.1:5703'
    """

    controls: str = "tcp://127.0.0.1:5703"
    admin: str = "tcp://127.0.0.1:5704"
    curve: bool = False
    secret_key_file: str | os.PathLike[str] = ""
    learner_public_key: str = ""
    ingest_public_key: str = ""

    @classmethod
    def from_config(cls, file: str | os.PathLike[str]) -> "Bus":
        """Takes them from the file that `indabad` is given."""
        try:
            table = tomllib.loads(Path(file).read_text(encoding="utf-8-sig")).get("bus", {})
        except (OSError, ValueError) as error:
            raise InputError(f"{os.fspath(file)}: {error}") from None
        given = {}
        for field in dataclasses.fields(cls):
            given[field.name] = table.get(field.name, field.default)
            if not isinstance(given[field.name], type(field.default)):
                raise InputError(f"{os.fspath(file)}: bus.{field.name} must be a {type(field.default).__name__}")
        if given["secret_key_file"]:
            given["secret_key_file"] = Path(file).absolute().parent / given["secret_key_file"]
        return cls(**given)


def connect(bus: Bus, pattern: int, endpoint: str, server_key: str) -> "zmq.Socket[bytes]":
    """A socket that drops what it has not sent when it is closed."""
    endpoint = re.sub(r"^tcp://(\*|0\.0\.0\.0|localhost):", "tcp://127.0.0.1:", endpoint)
    keys = _curve_keys(bus, endpoint, server_key)
    socket: "zmq.Socket[bytes]" = zmq.Context.instance().socket(pattern)
    socket.setsockopt(zmq.LINGER, 0)
    socket.setsockopt(zmq.IPV6, int(endpoint.startswith("tcp://[")))
    # A peer whose host died closes nothing, so only a ping shows that it is time to connect again.
    socket.setsockopt(zmq.HEARTBEAT_IVL, 5000)
    socket.setsockopt(zmq.HEARTBEAT_TIMEOUT, 15000)
    try:
        for option, key in keys.items():
            socket.setsockopt(option, key)
        socket.connect(endpoint)
    except zmq.ZMQError as error:
        socket.close()
        raise InputError(f"cannot connect to {endpoint}: {error}") from None
    return socket


def messages(name: str) -> Any:
    """A module of Protobuf's messages. It is imported late, as a sender to the push feed needs none."""
    return importlib.import_module(f"indaba.v1.{name}_pb2")


def _is_local(endpoint: str) -> bool:
    try:
        host = endpoint.removeprefix("tcp://").rpartition(":")[0].strip("[]")
        return not endpoint.startswith("tcp://") or ipaddress.ip_address(host).is_loopback
    except ValueError:
        return False


def _curve_keys(bus: Bus, endpoint: str, server_key: str) -> dict[int, bytes]:
    if _is_local(endpoint) and not bus.curve:
        return {}
    secret = _read_secret(Path(bus.secret_key_file)) if bus.secret_key_file else os.getenv("INDABA_SECRET_KEY")
    if secret is None:
        reason = "curve is on" if bus.curve else f"{endpoint} is not on loopback, so it needs CURVE"
        raise InputError(f"{reason}, but secret_key_file is not set; make a key with `indabad keygen`")
    if not _KEY.fullmatch(secret):
        raise InputError("the secret key is not one of 40 characters, as `indabad keygen` writes")
    if server_key and not _KEY.fullmatch(server_key):
        raise InputError("ingest_public_key and learner_public_key must be keys of 40 characters")
    public = zmq.curve_public(secret.encode())
    return {
        zmq.CURVE_SECRETKEY: secret.encode(),
        zmq.CURVE_PUBLICKEY: public,
        zmq.CURVE_SERVERKEY: server_key.encode() or public,
    }


def _read_secret(file: Path) -> str:
    # The path is not shown unless it exists: it may be a key, pasted in by mistake.
    if not file.is_file():
        raise InputError("secret_key_file must name a file, and names none")
    if file.suffix == ".pub":
        raise InputError("secret_key_file names a public key; the secret one ends in .key")
    if file.stat().st_mode & stat.S_IROTH:
        raise InputError(f"{file}: anyone can read this secret key; run chmod 600 {file}")
    with open(file, encoding="utf-8-sig", errors="replace") as text:
        words = [line.split()[0] for line in text.read(_MOST_KEY_FILE_BYTES).splitlines() if line.strip()]
    return next((word for word in words if word != "#"), "")
