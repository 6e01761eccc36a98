#!/bin/sh
# Install Rangka for this user, with a menu entry and the `rangka` command; `install.sh --remove` undoes it.
# Projects, settings and recovery files are never touched.
set -eu

here=$(cd "$(dirname "$0")" && pwd -P)
data=${XDG_DATA_HOME:-$HOME/.local/share}
program=$HOME/.local/lib/rangka
link=$HOME/.local/bin/rangka
entry=$data/applications/rangka.desktop
icon=$data/icons/hicolor/256x256/apps/rangka.png

fail() {
    printf '%s\n' "$1" >&2
    exit 2
}

if [ -e "$program" ] && [ ! -f "$program/rangka.desktop" ]; then
    fail "$program is not an installed Rangka. Move it away, and run this again."
fi
case "${1:-}" in
--remove)
    if [ "$(readlink "$link")" = "$program/rangka" ]; then rm "$link"; fi
    rm -rf "$program" "$entry" "$icon"
    echo "Rangka is removed. Your projects and settings are kept."
    exit
    ;;
"") ;;
*) fail "Usage: install.sh [--remove]" ;;
esac
[ -x "$here/rangka" ] || fail "Run the install.sh that is in the unpacked bundle."

# An earlier version goes only once the new one is all there.
mkdir -p "${program%/*}" "${link%/*}" "${entry%/*}" "${icon%/*}"
fresh=$(mktemp -d "$program.XXXXXX")
trap 'rm -rf "$fresh"' EXIT
cp -RPp "$here/." "$fresh"
rm -rf "$program"
mv "$fresh" "$program"

cp "$program/rangka.png" "$icon"
# A desktop entry has its own rules for quoting.
quoted=$(printf '%s' "$program/rangka" | sed -e 's/\\/\\\\\\\\/g' -e 's/["`$]/\\\\&/g' -e 's/%/%%/g')
{
    grep -v '^Exec=' "$program/rangka.desktop"
    printf 'Exec="%s" %%f\n' "$quoted"
} >"$entry"
update-desktop-database "${entry%/*}" 2>/dev/null || true

echo "Rangka is installed, and is in your applications menu."
if [ -e "$link" ] && [ "$(readlink "$link")" != "$program/rangka" ]; then
    printf '%s\n' "Another rangka command is at $link, and is left as it is. This one is $program/rangka."
else
    ln -sf "$program/rangka" "$link"
    printf '%s\n' "Its command is $link."
fi
