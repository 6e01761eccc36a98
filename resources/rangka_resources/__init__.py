"""Data that ships with Rangka: section catalogues, code tables and icons."""

from pathlib import Path


def resource(*parts: str) -> Path:
    return Path(__file__).parent.joinpath(*parts)
