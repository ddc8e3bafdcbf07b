"""This file lists what a wheel holds. Everything else about the package is in pyproject.toml."""

from setuptools import find_packages, setup

CODE = find_packages(include=["serialdesk*", "serials*", "circulation*", "library*"])
# A wheel carries these top-level folders inside the app, where Django looks by itself.
FOLDERS = {"serialdesk.templates": "templates", "serialdesk.static": "static"}

setup(
    packages=[*CODE, *FOLDERS],
    package_dir=FOLDERS,
    package_data={"serialdesk": ["locale/**/*"], **dict.fromkeys(FOLDERS, ["**/*"])},
    include_package_data=False,
)
