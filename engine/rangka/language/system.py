"""The language and number format that the user's system is set to."""

import os
import re
import subprocess
import sys
from collections.abc import Mapping

from rangka.language.reader import Reader

# Languages whose usual decimal mark is a comma, from the Unicode CLDR. Their locales need not be installed.
_COMMA_LANGUAGES = "af az be bg bs ca cs da de el es et eu fi fr gl hr hu hy id in is it jv ka kk lt lv mk nb nl nn no"
_COMMA_LANGUAGES += " pl pt ro ru sk sl sq sr su sv tr uk uz vi"
_POINT_REGIONS = ("CH", "LI", "MX", "US", "PE", "PR", "DO", "GT", "HN", "NI", "PA", "SV")
_COMMA_REGIONS = ("ID", "DK", "ZA")  # even in English
_WINDOWS_INDONESIAN, _WINDOWS_USER, _WINDOWS_DECIMAL = 0x21, 0x400, 0xE


def system_reader(environment: Mapping[str, str] = os.environ) -> Reader:
    """RANGKA_LANGUAGE (en, id) and RANGKA_DECIMAL (point, comma) override the system."""
    language, comma = _desktop_settings() or _posix_settings(environment)
    chosen, mark = environment.get("RANGKA_LANGUAGE", "").lower(), environment.get("RANGKA_DECIMAL", "").lower()
    return Reader(
        "id" if _language_of(chosen or language) in ("id", "in") else "en",
        mark == "comma" if mark in ("comma", "point") else comma,
    )


def _posix_settings(environment: Mapping[str, str]) -> tuple[str, bool]:
    def setting(category: str) -> str:
        return environment.get("LC_ALL") or environment.get(category) or environment.get("LANG", "")

    return environment.get("LANGUAGE") or setting("LC_MESSAGES"), _writes_comma(setting("LC_NUMERIC"))


def _desktop_settings() -> tuple[str, bool] | None:
    """Windows and macOS keep theirs outside the environment."""
    if sys.platform == "win32":
        import ctypes

        kernel, mark = ctypes.windll.kernel32, ctypes.create_unicode_buffer(4)
        kernel.GetLocaleInfoW(_WINDOWS_USER, _WINDOWS_DECIMAL, mark, len(mark))
        return "id" if kernel.GetUserDefaultUILanguage() & 0x3FF == _WINDOWS_INDONESIAN else "en", mark.value == ","
    if sys.platform == "darwin":
        languages, region = (
            subprocess.run(["/usr/bin/defaults", "read", "-g", key], capture_output=True, text=True).stdout
            for key in ("AppleLanguages", "AppleLocale")
        )
        return languages.strip('(" \n'), _writes_comma(region.strip())
    return None


def _language_of(locale: str) -> str:
    return re.split(r"\W|_", locale)[0]


def _writes_comma(locale: str) -> bool:
    region = "".join(re.findall(r"[_-]([A-Z]{2})\b", locale)[:1])
    return region in _COMMA_REGIONS or (
        _language_of(locale) in _COMMA_LANGUAGES.split() and region not in _POINT_REGIONS
    )
