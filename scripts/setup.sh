# Sourced by start and test: makes .venv, and installs again when the dependencies change.
root=$(cd "$(dirname "$0")/.." && pwd)
python="$root/.venv/bin/python"

find_python() {
    for candidate in python3 python3.14 python3.13 python3.12 python3.11 python; do
        if "$candidate" -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null; then
            echo "$candidate"
            return
        fi
    done
    echo "Serialdesk needs Python 3.11 or newer, and none was found on PATH." >&2
    return 1
}

# install_project NAME EXTRAS
install_project() {
    if ! "$python" -c 'import pip' 2>/dev/null; then
        base_python=$(find_python)
        "$base_python" -m venv --clear "$root/.venv"
    fi
    stamp="$root/.venv/installed-$1"
    wanted=$(cat "$root/requirements.txt" "$root/pyproject.toml" | cksum)
    if [ "$(cat "$stamp" 2>/dev/null)" != "$wanted" ]; then
        echo "Installing dependencies into .venv ..."
        "$python" -m pip install --quiet --disable-pip-version-check --editable "$root$2"
        echo "$wanted" >"$stamp"
    fi
}
