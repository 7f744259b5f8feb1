"""XML as signatures use it: read with nothing fetched or expanded, and written in canonical form."""

import base64
from typing import TypeAlias
from urllib.parse import unquote

from lxml import etree

from core.rules.i18n import _
from core.rules.refusals import BadInput, TooLarge
from core.rules.signatures.hashes import GOST

Element: TypeAlias = etree._Element
DS = "{http://www.w3.org/2000/09/xmldsig#}"
INCLUSIVE, EXCLUSIVE = (
    "http://www.w3.org/TR/2001/REC-xml-c14n-20010315",
    "http://www.w3.org/2001/10/xml-exc-c14n#",
)
# Version 1.1 differs only in how xml:id and xml:base are inherited.
CANONICAL = {
    INCLUSIVE, f"{INCLUSIVE}#WithComments", EXCLUSIVE, f"{EXCLUSIVE}WithComments",
    "http://www.w3.org/2006/12/xml-c14n11", "http://www.w3.org/2006/12/xml-c14n11#WithComments",
}  # fmt: skip
HASHES = {
    "gost34311": GOST,
    "sha1": "SHA-1",
    **{f"dstu7564-{bits}": f"Kupyna-{bits}" for bits in (256, 384, 512)},
    **{f"sha{bits}": f"SHA-{bits}" for bits in (224, 256, 384, 512)},
}
_MOST_TAGS = 20_000


def read_xml(content: bytes) -> Element:
    entities = BadInput("xml_entities", _("The XML declares a DTD or entities, which a signature may not."))
    if b"<!DOCTYPE" in content.replace(b"\0", b""):
        raise entities
    if content.count(b"<") + content.count(b"=") > _MOST_TAGS:
        raise TooLarge("signature_too_complex", _("The XML has too many elements for a signature."))
    try:
        root = etree.fromstring(content, etree.XMLParser(resolve_entities=False, no_network=True))
    except etree.XMLSyntaxError as error:
        raise ValueError("not well formed") from error
    if root.getroottree().docinfo.doctype:
        raise entities
    return root


def second_copy(name: str) -> BadInput:
    message = _("The XML holds a second copy of a signed element (%s), so it can't be told which one counts.")
    return BadInput("xml_second_copy", message % name[:100])


def only(parent: Element, path: str) -> Element:
    found = parent.findall(path)
    if len(found) > 1:
        raise second_copy(etree.QName(found[0]).localname)
    return found[0]


def decoded(element: Element) -> bytes:
    return base64.b64decode("".join("".join(element.itertext()).split()), validate=True)


def digest_in(element: Element) -> tuple[str, bytes]:
    name = only(element, f"{DS}DigestMethod").get("Algorithm", "").rpartition("#")[2][:100]
    return HASHES.get(name, name), decoded(only(element, f"{DS}DigestValue"))


def file_named(uri: str) -> str:
    name = unquote(uri)
    if ":" in name or name.startswith(("/", "\\")) or ".." in name.replace("\\", "/").split("/"):
        message = _("The signature refers to something outside itself (%s), which is never fetched.")
        raise BadInput("outside_reference", message % "".join(filter(str.isprintable, uri[:100])))
    return name.removeprefix("./")


def copy_of(element: Element, *, is_whole: bool = False) -> Element:
    """As a document of its own, with the namespaces that it inherits, or with what stands around a root."""
    return etree.fromstring(etree.tostring(element.getroottree() if is_whole else element, with_tail=False))


def canonical(
    element: Element, method: Element | None, *, keeps_comments: bool = False, is_whole: bool = False
) -> bytes:
    algorithm = INCLUSIVE if method is None else method.get("Algorithm", "")
    if algorithm not in CANONICAL:
        raise unsupported(algorithm)
    listed = None if method is None else method.find("{*}InclusiveNamespaces")
    try:
        return etree.tostring(
            element.getroottree() if is_whole else copy_of(element),
            method="c14n",
            exclusive=algorithm.startswith(EXCLUSIVE),
            with_comments=keeps_comments and algorithm.endswith("WithComments"),
            inclusive_ns_prefixes=None if listed is None else listed.get("PrefixList", "").split(),
        )
    except etree.LxmlError as error:
        raise ValueError("it has no canonical form") from error


def unsupported(algorithm: str) -> BadInput:
    message = _("The signature transforms its XML in a way that isn't supported (%s).")
    return BadInput("unsupported_transform", message % algorithm[:100])
