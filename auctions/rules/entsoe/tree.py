"""XML from outside, read with no DTD, no entities and no network, within limits."""

from contextlib import suppress
from dataclasses import dataclass, field
from typing import Self
from xml.parsers import expat

from core.rules import formats
from core.rules.i18n import _
from core.rules.refusals import BadInput, Refusal, TooLarge

MAX_BYTES = 20 * 2**20
MAX_ELEMENTS = 500_000
MAX_DEPTH = 16


@dataclass(slots=True)
class Node:
    name: str
    """Without its namespace, if that is the root's."""
    line: int
    scheme: str | None = None
    text: str = ""
    children: list[Self] = field(default_factory=list)

    def all(self, name: str) -> list[Self]:
        return [child for child in self.children if child.name == name]

    def find(self, name: str) -> Self | None:
        return next((child for child in self.children if child.name == name), None)

    def value(self, name: str) -> str | None:
        child = self.find(name)
        return child.text or None if child else None


class _Builder:
    def __init__(self) -> None:
        self.top = Node("", 0)
        self.open: list[tuple[Node, list[str]]] = [(self.top, [])]
        self.namespace, self.count = "", 0
        self.parser = expat.ParserCreate(namespace_separator=" ")
        self.parser.buffer_text = True
        self.parser.StartElementHandler, self.parser.EndElementHandler = self.start, self.end
        self.parser.CharacterDataHandler = lambda text: self.open[-1][1].append(text)
        self.parser.StartDoctypeDeclHandler = self.doctype

    def start(self, name: str, attributes: dict[str, str]) -> None:
        self.count += 1
        if self.count > MAX_ELEMENTS or len(self.open) > MAX_DEPTH:
            raise _too_large()
        if self.count == 1:
            self.namespace = name.rpartition(" ")[0]
        namespace, _space, local = name.rpartition(" ")
        own_name = local if namespace == self.namespace else f"{{{namespace}}}{local}"
        node = Node(own_name, self.parser.CurrentLineNumber, attributes.get("codingScheme"))
        self.open[-1][0].children.append(node)
        self.open.append((node, []))

    def end(self, _name: str) -> None:
        node, texts = self.open.pop()
        node.text = "".join(texts).strip()

    def doctype(self, *_declaration: object) -> None:
        raise BadInput("bad_xml", _("The document has a DOCTYPE, which is not allowed."))

    def feed(self, content: bytes) -> None:
        try:
            self.parser.Parse(content, True)
        except (expat.ExpatError, LookupError, ValueError) as error:  # the last two: an unknown encoding
            raise BadInput("bad_xml", _("The document is not well-formed XML: %s.") % error) from None


def parse(content: bytes) -> tuple[str, Node]:
    """The root's namespace, and the root."""
    if len(content) > MAX_BYTES:
        raise _too_large()
    builder = _Builder()
    builder.feed(content)
    return builder.namespace, builder.top.children[0]


def parse_beginning(content: bytes) -> Node:
    """As much of the root as the first bytes hold before their first fault."""
    builder = _Builder()
    with suppress(Refusal):
        builder.feed(content[: 2**16])
    return next(iter(builder.top.children), builder.top)


def _too_large() -> TooLarge:
    message = _("The document is over the limit of %(size)s MB, %(elements)s elements or %(depth)s levels.")
    limits = {"size": MAX_BYTES // 2**20, "elements": formats.number(MAX_ELEMENTS), "depth": MAX_DEPTH}
    return TooLarge("xml_too_large", message % limits)
