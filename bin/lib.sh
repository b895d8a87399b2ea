# Shared by the scripts in bin: install whatever is missing. Sourced from the project's root.

# Without cached bytecode, every process spends seconds compiling its imports.
unset PYTHONDONTWRITEBYTECODE

fail() {
    echo "$*" >&2
    exit 1
}

# install_system "DEBIAN PACKAGES" "HOMEBREW FORMULAE"
install_system() {
    if command -v apt-get >/dev/null; then
        local install="apt-get update -qq && DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $1"
        echo "Installing $1" >&2
        if [ "$(id -u)" = 0 ]; then
            sh -c "$install" >/dev/null
        else
            sudo sh -c "$install" >/dev/null || fail "Run this as root, then try again: apt-get install $1"
        fi
    elif command -v brew >/dev/null && [ -n "$2" ]; then
        # shellcheck disable=SC2086
        brew install $2
    else
        fail "Install these, then try again. Debian: apt-get install $1. macOS (https://brew.sh): brew install $2"
    fi
}

find_python() {
    for name in ${PYTHON:-} python3 python3.11 python3.12 python3.13 python3.14; do
        if "$name" -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null; then
            echo "$name"
            return
        fi
    done
    fail "quakescreen needs Python 3.11 or later. Install it, or name it in PYTHON."
}

# install_python REQUIREMENTS_FILE
install_python() {
    if ! .venv/bin/python -m pip --version >/dev/null 2>&1; then
        local python
        python=$(find_python)
        "$python" -c 'import ensurepip' 2>/dev/null || install_system python3-venv python
        "$python" -m venv .venv
    fi
    if ! cmp -s "$1" ".venv/installed-$1"; then
        echo "Installing Python packages" >&2
        local pip=".venv/bin/python -m pip install --quiet --disable-pip-version-check" uv
        if uv=$(grep -o '^uv==[0-9.]*' "$1"); then
            $pip "$uv"
        fi
        # uv is ten times faster, but only pip reads pip's own mirror settings.
        PATH="$PWD/.venv/bin:$PATH" uv pip install --quiet --python .venv/bin/python -r "$1" 2>/dev/null ||
            $pip -r "$1"
        cp "$1" ".venv/installed-$1"
    fi
}

install_pdf_libraries() {
    if command -v brew >/dev/null; then
        DYLD_FALLBACK_LIBRARY_PATH="$(brew --prefix)/lib:${DYLD_FALLBACK_LIBRARY_PATH:-}"
        export DYLD_FALLBACK_LIBRARY_PATH
    fi
    .venv/bin/python -W error -c 'import weasyprint' >/dev/null 2>&1 ||
        install_system "libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0" pango
}

install_test_tools() {
    install_pdf_libraries
    command -v pdftotext >/dev/null || install_system poppler-utils poppler
    command -v ps >/dev/null || install_system procps ""
    command -v git >/dev/null || install_system git git
    .venv/bin/python -c 'import openseespy.opensees' >/dev/null 2>&1 || install_system "libblas3 liblapack3" lapack
    if [ -z "${CHROMIUM:-}" ] && ! command -v chromium-headless-shell >/dev/null; then
        if command -v apt-get >/dev/null; then
            install_system chromium-headless-shell ""
        else
            .venv/bin/playwright install chromium
        fi
    fi
}

install_script_checkers() {
    command -v npm >/dev/null || install_system npm node
    cmp -s package-lock.json node_modules/installed.json && return
    npm ci --silent --ignore-scripts --no-audit --no-fund
    cp package-lock.json node_modules/installed.json
}

# Safari's engine. Only Linux has this build of it.
install_webkit() {
    [ "$(uname)" = Linux ] || return 0
    { command -v WebKitWebDriver && command -v xvfb-run && command -v xauth; } >/dev/null ||
        install_system "webkit2gtk-driver xvfb xauth" ""
}

# The OpenQuake engine pins an older Django, so it has an environment of its own. The tests need no GDAL.
install_openquake() {
    local home=.venv/openquake pins=tests/openquake/requirements.txt
    ! cmp -s $pins $home/installed || return 0
    echo "Installing OpenQuake" >&2
    .venv/bin/python -m venv $home
    .venv/bin/uv pip install --quiet --compile-bytecode --no-deps --python $home/bin/python -r $pins 2>/dev/null ||
        $home/bin/python -m pip install --quiet --disable-pip-version-check --no-deps -r $pins
    cp $pins $home/installed
}

# install_server PACKAGE "HOMEBREW FORMULA": the program alone. Debian would also start it, now and at each boot.
install_server() {
    if ! command -v apt-get >/dev/null; then
        install_system "$1" "$2"
        return
    fi
    local as_root="" policy=/usr/sbin/policy-rc.d
    [ "$(id -u)" = 0 ] || as_root=sudo
    (
        if [ ! -e $policy ]; then
            trap '$as_root rm -f $policy' EXIT
            printf '#!/bin/sh\nexit 101\n' | $as_root tee $policy >/dev/null
            $as_root chmod +x $policy
        fi
        install_system "$1" "$2"
    )
    if [ -d /run/systemd/system ]; then
        $as_root systemctl disable --quiet "$1"
    fi
}

# What `bin/test --services` runs against. Leaves it all on PATH.
install_services() {
    local tools="$PWD/.venv/tools" missing="" action=create
    export PATH="$tools/bin:$PATH"
    command -v initdb >/dev/null || compgen -G '/usr/lib/postgresql/*/bin/initdb' >/dev/null ||
        install_server postgresql postgresql
    command -v redis-server >/dev/null || install_server redis-server redis
    command -v wget >/dev/null || install_system wget wget
    # Debian's Caddy is much older than the image's.
    [ -x "$tools/bin/caddy" ] || missing="$missing caddy"
    command -v weed >/dev/null || missing="$missing seaweedfs"
    command -v docker-compose >/dev/null || missing="$missing docker-compose"
    [ -n "$missing" ] || return 0
    [ ! -d "$tools/conda-meta" ] || action=install
    command -v micromamba >/dev/null ||
        fail "Install micromamba, then try again. Or use conda: conda $action -p .venv/tools -c conda-forge$missing"
    echo "Installing$missing" >&2
    # shellcheck disable=SC2086
    micromamba $action --yes --quiet --prefix "$tools" --override-channels --channel conda-forge $missing >/dev/null
}
