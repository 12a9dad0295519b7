"""Find Chromium for the browser tests. Run as a module, install it when it is missing."""

import os
import shutil
import subprocess


def find_chromium():
    names = [os.environ.get("CHROMIUM"), "chromium", "chromium-browser", "google-chrome"]
    return next(filter(None, (shutil.which(name) for name in names if name)), None)


if __name__ == "__main__" and not find_chromium():
    if shutil.which("apt-get"):
        sudo = [] if os.geteuid() == 0 else ["sudo"]
        subprocess.run([*sudo, "apt-get", "update", "-qq"], check=True)
        subprocess.run([*sudo, "apt-get", "install", "-y", "-qq", "chromium"], check=True)
    else:
        print("Chromium was not found. Install it, or set CHROMIUM to its path.")
