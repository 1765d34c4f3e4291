# For scripts that drive a window under Xvfb. They work in $folder, and the window's process is $studio.

folder=$(mktemp -d)
export XDG_DATA_HOME=$folder/data
studio=
trap 'kill $studio 2>/dev/null || true; rm -rf "$folder"' EXIT

fail() { echo "window test: $*" >&2; cat "$folder/log" >&2; exit 1; }

await() {
    local deadline=$((SECONDS + 180))
    until "$@" >/dev/null 2>&1; do
        kill -0 "$studio" 2>/dev/null || fail "the studio quit before: $*"
        ((SECONDS < deadline)) || fail "never true: $*"
        sleep 0.3
    done
    echo "ok: $*"
}

titled() { xdotool search --name "^Landrace: $1"; }

# Whether over a share of the window passes an ImageMagick test on r, g and b.
shows() {
    import -window root -resize 160x90 "$folder/shot.png"
    [ "$(convert "$folder/shot.png" -fx "$2" -format "%[fx:mean>$1]" info:)" = 1 ]
}

# The pointer gets frames of its own before and after, since egui looks for widgets where it was in the last one.
click() {
    await shows 0 "r>0.5"
    xdotool mousemove "$1" "$2" sleep 1 click 1 sleep 1
}

open_studio() {
    "$landrace" "$@" >"$folder/log" 2>&1 &
    studio=$!
    await titled ""
    xdotool windowfocus "$(titled "")" mousemove 700 300
}

close_studio() {
    ! grep -E "ERROR|panicked" "$folder/log" || fail "the log has errors"
    kill "$studio"
    wait "$studio" || true
    studio=
}

grass="g>r*1.1 && g>b*1.3 && r>b"
