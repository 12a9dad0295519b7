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
        _offer_file(args)

    from cmsc_app.visitor.internals import serve

    options = [f"--server.address={args.host}", "--browser.gatherUsageStats=false"]
    if args.port:
        options.append(f"--server.port={args.port}")
    if args.no_browser:
        options.append("--server.headless=true")
    serve(SITE / "app.py", options)
    return 0


def _offer_file(args: argparse.Namespace) -> None:
    """It is read once here, so that a bad file is reported in the terminal and not in a browser."""
    from cmsc_app.study.workspace import check_workspace, is_workspace, refuse_reading_choices
    from cmsc_core._reading import APP_DEFAULTS, ReadOptions, read_source

    source, options = reading_from(args)
    if is_workspace(source):
        refuse_reading_choices(source, options)
        start.given_name = check_workspace(source.content)
    else:
        options = ReadOptions.from_json(APP_DEFAULTS.to_json() | options.to_json())
        start.given_name = read_source(source, options).name
    start.given_file = source, options


def _check_address(host: str, port: int) -> None:
    try:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        socket.create_server((host, port), family=family).close()
    except OSError as error:
        raise InputError(
            f"The app cannot listen on {host}: {error.strerror}. Choose another --port or --host."
        ) from error
