"""Turns XML events into records, whatever the prefix and whatever is wrapped round them."""

from dataclasses import dataclass, field
from xml.sax.handler import ContentHandler
from xml.sax.xmlreader import AttributesImpl

from django.utils.translation import gettext as _
from pymarc import Field, Record

from serials.exchange.errors import DamagedRecord, UnreadableFile
from serials.exchange.marc import records
from serials.exchange.reading import Damaged, Found

MOST_NESTING = 50
_PARTS = ("leader", "controlfield", "datafield")
_TEXT_ELEMENTS = ("leader", "controlfield", "subfield")
# What a directory entry takes in ISO 2709; it makes empty elements count towards the limit.
_ELEMENT_SIZE = 12


@dataclass
class _Draft:
    depth: int
    size: int = 0
    leader: str = ""
    fields: list[Field] = field(default_factory=list)
    subfields: list[tuple[str, str]] = field(default_factory=list)
    text: list[str] = field(default_factory=list)


class RecordCollector(ContentHandler):
    """Takes any element with MARC parts for a record, as OAI-PMH and SRU have `record`s too."""

    def __init__(self) -> None:
        super().__init__()
        self.position = 0
        self.elements_seen = 0
        self._ready: list[Found[Record] | Damaged] = []
        self._open: list[dict[str, str]] = []
        self._draft: _Draft | None = None

    @property
    def in_record(self) -> bool:
        return self._draft is not None

    @property
    def past_root(self) -> bool:
        return bool(self.elements_seen) and not self._open

    def take(self) -> list[Found[Record] | Damaged]:
        ready, self._ready = self._ready, []
        return ready

    def reject(self, reason: str) -> None:
        self.position += 1
        self._ready.append(Damaged(self.position, reason))
        self._draft = None

    def startDocument(self) -> None:
        self._open = []

    def startElement(self, name: str, attrs: AttributesImpl) -> None:
        name = _local(name)
        self.elements_seen += 1
        if len(self._open) >= MOST_NESTING:
            raise UnreadableFile(
                _("The XML is nested deeper than the limit of %(limit)s levels.")
                % {"limit": MOST_NESTING}
            )
        if self._draft and name == "record":
            self.reject(_("The record has no end tag."))
            self._open.pop()
        if not self._draft and name in _PARTS:
            self._draft = _Draft(depth=len(self._open))
        self._open.append(dict(attrs.items()))
        if self._draft:
            self._grow(self._draft, _ELEMENT_SIZE + sum(map(len, attrs.values())))
            if name in _TEXT_ELEMENTS:
                self._draft.text = []

    def characters(self, content: str) -> None:
        if self._draft and len(self._open) > self._draft.depth:
            self._grow(self._draft, 1 if content.isspace() else len(content))
            self._draft.text.append(content)

    def endElement(self, name: str) -> None:
        attributes = self._open.pop() if self._open else {}
        if not (draft := self._draft):
            return
        if len(self._open) < draft.depth:
            record = records.make_record(draft.leader, draft.fields)
            self.position += 1
            self._ready.append(Found(self.position, record))
            self._draft = None
        else:
            _add(draft, _local(name), attributes)

    def _grow(self, draft: _Draft, size: int) -> None:
        draft.size += size
        if draft.size > records.MOST_RECORD_SIZE:
            raise records.too_large()


def _local(name: str) -> str:
    return name.rpartition(":")[2].lower()


def _add(draft: _Draft, name: str, attributes: dict[str, str]) -> None:
    if name == "leader":
        draft.leader = "".join(draft.text).strip("\r\n\t")
    elif name == "subfield":
        draft.subfields.append((attributes.get("code", "").strip()[:1], "".join(draft.text)))
    elif name in _PARTS:
        tag = attributes.get("tag", "").strip()
        if not (tag.isascii() and tag.isalnum()):
            raise DamagedRecord(_("A field of the record has no valid tag."))
        tag = tag.zfill(3)
        if records.is_control_tag(tag):
            draft.fields.append(records.control_field(tag, "".join(draft.text).strip("\r\n\t")))
        elif name == "controlfield":
            # Aleph's FMT and SYS: pymarc keeps no data under such a tag, only subfields.
            draft.fields.append(records.data_field(tag, "", [("a", "".join(draft.text))]))
        else:
            indicators = "".join((attributes.get(key) or " ")[0] for key in ("ind1", "ind2"))
            draft.fields.append(records.data_field(tag, indicators, draft.subfields))
        draft.subfields = []
