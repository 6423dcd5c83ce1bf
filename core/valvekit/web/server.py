"""Serving the application on this computer's loopback address, and on no other."""

import errno
import socket
import threading
import webbrowser
from collections.abc import Callable
from contextlib import suppress

import uvicorn
from fastapi import FastAPI

from valvekit import InputError

HOST = "127.0.0.1"


def listen(port: int) -> socket.socket:
    """Take a port, or any free one for 0."""
    try:
        return socket.create_server((HOST, port))
    except OSError as error:
        taken = error.errno == errno.EADDRINUSE
        why = "is in use, perhaps by another valvekit serve" if taken else "cannot be opened"
        raise InputError(
            f"port {port} {why}. Give another with --port, or --port 0 for any free one."
        ) from None


def run(
    app: FastAPI, listener: socket.socket, say: Callable[[str], object], *, browser: bool
) -> None:
    """Answer requests until interrupted."""
    address = f"http://{HOST}:{listener.getsockname()[1]}/"
    say(f"valvekit is at {address} (Ctrl+C stops it).")
    if browser:
        # The port already listens, so the browser's request waits; a text browser would block.
        threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()
    config = uvicorn.Config(
        app, log_level="warning", ws="none", lifespan="off", proxy_headers=False
    )
    with suppress(KeyboardInterrupt):
        uvicorn.Server(config).run([listener])
