"""Every text in the source that a person might read, as the catalogue writes it: 'Story {0} has no columns.'"""

import ast
import csv
import re
from pathlib import Path
from typing import NamedTuple

from rangka.model.kinds import KINDS
from rangka_resources import resource

ROOT = Path(__file__).parents[1]
_SILENT = ("engine/rangka/language/", "engine/rangka/api.py", "engine/rangka/__init__.py")
# Calls whose text is for the computer, and arguments that are.
_CALLS = re.compile(
    r"(re\.\w+|getattr|hasattr|setattr|cast|TypeVar|import_module|resource|icon|QColor|QKeySequence|set_role)$"
    r"|.*\.(setProperty|property|setObjectName|setStyleSheet|startswith|endswith|removeprefix|removesuffix|einsum)$"
    r"|.*\.(compile|filterwarnings|encode|decode|read_text|write_text|errstate|strftime)$"
)
_KEYWORDS = {"icon", "shortcut", "role", "encoding", "errors", "mode", "kind", "on_delete", "when", "color", "dtype"}
_KEYWORDS |= {"ha", "va", "loc", "method", "side", "unit", "style", "colour"}
_WORD = re.compile(r"(?<![\w{#.-])[A-Za-z][a-z]{2,}(?![\w(])|(?<![\w{])(?:at|of|to|on|in|or|by|no|No|is|as|up)(?= |$)")
_FUNCTIONS = re.compile(r"\b(?:min|max|sin|cos|tan|cot|rad|deg|sqrt|[A-Z][a-z]{2}(?=.*×)|(?<=[×/] )[A-Z][a-z]{2})\b")
_MARKUP = re.compile(r"\(\?[:!<=i]|</?[a-z]+[ >]|[a-z]: [^;]*px\b")
_SLOT = re.compile(r"\{([^{}]*)\}")


class Text(NamedTuple):
    english: str
    file: str
    slots: tuple[str, ...] = ()  # what the source puts in each


def source_texts():
    """By their English, each from the first file that has it."""
    found = {}
    for folder in ("engine", "gui"):
        for path in sorted((ROOT / folder).rglob("*.py")):
            if not (file := path.relative_to(ROOT).as_posix()).startswith(_SILENT):
                for text in _texts(ast.parse(path.read_text("utf-8")), file):
                    found.setdefault(text.english, text)
    for text in _described():
        found.setdefault(text.english, text)
    return found


def _described():
    """The choices of records, and the titles in the code tables."""
    for kind in KINDS.values():
        for field in kind.fields.values():
            for one in (field, *(column for _, column in field.columns)):
                options = (option for option in one.options if re.fullmatch(r"[a-z]{2}[a-z-]+", option))
                yield from (Text(option.replace("-", " "), "engine/rangka/model/kinds.py") for option in options)
    lines = [line for line in resource("codes", "systems.tsv").read_text("utf-8").splitlines() if line[0] != "#"]
    for row in csv.DictReader(lines, delimiter="\t"):
        yield Text(row["title"], "engine/rangka/codes/sni1726/systems.py")


def _texts(node, file, for_program=False):
    """`for_program` marks a place, such as a key or a comparison, where one bare word is not for people."""
    match node:
        case ast.FunctionDef(decorator_list=[ast.Call(ast.Attribute(attr="command" | "callback"))]):
            yield Text(ast.get_docstring(node), file)
        case ast.Expr(ast.Constant()) | ast.MatchValue() | ast.Assign([ast.Name("__all__")]) | ast.Import():
            return
        case ast.AnnAssign(value=value):
            yield from _texts(value, file) if value else ()
            return
        case ast.Call(ast.Attribute(ast.Constant(), "split")):
            return
        case ast.Call(ast.Name("Column"), [ast.Constant(str(name)), *rest], keywords) if len(rest) < 2 and not keywords:
            yield from _kept(name.replace("_", " "), file, (), False)
            return
        case ast.Constant(str(value)):
            slots = tuple(_SLOT.findall(value))
            yield from _kept(_SLOT.sub("\0", value), file, slots, for_program)
            return
        case ast.JoinedStr(parts):
            yield from _formatted(parts, file, for_program)
            return
    for name, child in ast.iter_fields(node):
        for place, one in enumerate(child if isinstance(child, list) else [child]):
            if isinstance(one, ast.AST) and not _is_silent(node, name, place):
                yield from _texts(one, file, _is_for_program(node, name, place, for_program))


def _formatted(parts, file, for_program):
    english, slots = "", []
    for part in parts:
        if isinstance(part, ast.Constant):
            english += part.value
        else:
            english += "\0"
            slots.append(ast.unparse(part.value) + ("!r" if part.conversion == ord("r") else ""))
            yield from _texts(part.value, file)
    # A formula's or phrase's own slots may be among the f-string's.
    names, merged = iter(slots), []

    def numbered(slot):
        inner = re.sub("\0", lambda _: next(names), slot[0])
        merged.append(inner.strip("{}") if slot[1] is not None else inner)
        return "\0"

    english = re.sub(r"\{([^{}]*)\}|\0", numbered, english)
    yield from _kept(english, file, tuple(merged), for_program)


def _is_silent(node, field, place):
    if field in ("annotation", "returns"):
        return not ast.unparse(getattr(node, field)).startswith("Annotated")
    if isinstance(node, ast.Call) and field == "args":
        return bool(_CALLS.match(ast.unparse(node.func))) and isinstance(node.args[place], ast.Constant | ast.JoinedStr)
    return isinstance(node, ast.keyword) and node.arg in _KEYWORDS and isinstance(node.value, ast.Constant)


def _is_for_program(node, field, place, already):
    match node:
        case ast.Compare():
            return True
        case ast.Subscript():
            return field == "slice"
        case ast.Dict():
            return field == "keys"
        case ast.Call(ast.Attribute(attr="get" | "pop" | "setdefault" | "table") | ast.Name("Command" | "Table")):
            return field == "args" and place == 0
        case ast.Tuple() | ast.List() | ast.Set():
            return already
    return False


def _kept(english, file, slots, for_program):
    english = english.strip().lstrip(",;:. ").strip()
    if _MARKUP.search(english) or not _WORD.search(_FUNCTIONS.sub("", english.replace("\0", "0 "))):
        return
    is_label = " " in english or re.fullmatch(r"[(&]?[A-Z][a-z&]+(-[A-Za-z]+)*\W*", english)
    if not is_label and (for_program or not re.fullmatch(r"[a-z]+(-[a-z]+)*\W?", english)):
        return
    numbers = iter(range(len(slots)))
    yield Text(re.sub("\0", lambda _: f"{{{next(numbers)}}}", english), file, slots)
