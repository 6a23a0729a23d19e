# The shell in which the manual's commands run. Nothing is installed: test/package does that.
ROOT=$1 # the checkout
LAST=$2 # gets the folder that the commands end in
trap 'pwd >"$LAST"' EXIT
set -eo pipefail
exec 2>&1

claywire() {
  if [[ $1 != view || $* == *--html* || $* == *--help* ]]; then
    node "$ROOT/bin/claywire.js" "$@"
    return
  fi
  # The viewer runs until it is stopped, and has worked once it gives its address.
  local line
  coproc VIEWER { exec node "$ROOT/bin/claywire.js" "$@" --port 0 2>&1; }
  while read -r line <&"${VIEWER[0]}"; do
    echo "$line"
    if [[ $line == *http://* ]]; then
      kill "$VIEWER_PID"
      return
    fi
  done
  return 1
}

vitest() { node "$ROOT/node_modules/vitest/vitest.mjs" run --testTimeout 120000 "$@"; }

snippet() { node "$ROOT/test/docs/snippet.js" "$1"; }

npx() { "$@"; }

npm() {
  case "$1 $2" in
    "ci "* | "install "* | "link "*) ;;
    # In a checkout, this would be the suite that is running.
    "test "*) [[ -d examples ]] || vitest ;;
    "run layout" | "run view") claywire "$2" "${@:4}" ;;
    "run "*) grep -q "\"$2\":" "$ROOT/package.json" ;;
    *) echo "The manual's tests do not know: npm $*" && return 1 ;;
  esac
}
