import os
import shutil


def find_chromium():
    installed = map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))
    return os.environ.get("SERIALDESK_CHROMIUM") or next(filter(None, installed), None)
