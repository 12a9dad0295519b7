"""``cmsc app``: serve the app."""

import argparse
import socket

from cmsc_app.cli.reading_flags import reading_from
from cmsc_app.study.paths import SITE
from cmsc_app.visitor import start
from cmsc_core._errors import InputError


def run(args: argparse.Namespace) -> int:
    _check_address(args.host, args.port or 0)
    if args.file:
        from cmsc_core._reading import read_source

        start.given_file = reading_from(args)
        read_source(*start.given_file)  # A bad file is reported here, and not in a browser.
        start.given_name = start.given_file[0].name

    from streamlit.web.cli import main as streamlit

    options = [f"--server.address={args.host}", "--browser.gatherUsageStats=false"]
    if args.port:
        options.append(f"--server.port={args.port}")
    if args.no_browser:
        options.append("--server.headless=true")
    streamlit(["run", str(SITE / "app.py"), *options], prog_name="streamlit", standalone_mode=False)
    return 0


def _check_address(host: str, port: int) -> None:
    try:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        socket.create_server((host, port), family=family).close()
    except OSError as error:
        raise InputError(
            f"The app cannot listen on {host}: {error.strerror}. Choose another --port or --host."
        ) from error
