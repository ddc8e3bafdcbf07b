"""Lists the columns that a sheet can have. A name such as `period.note` is a record and a field."""

from dataclasses import dataclass

from django.utils.translation import gettext
from django.utils.translation import gettext_noop as _


@dataclass(frozen=True)
class Column:
    name: str
    # In English, as exports and templates write it.
    header: str
    synonyms: str = ""

    @property
    def label(self) -> str:
        return gettext(self.header)


def _of(record: str, *fields: tuple[str, ...]) -> tuple[Column, ...]:
    return tuple(Column(f"{record}.{name}", *wording) for name, *wording in fields)


_NOTE = "notes,comment,comments,remark,remarks,Notiz,Bemerkung,Bemerkungen,Anmerkung,Kommentar"
_EMAIL = "email address,mail,E-Mail-Adresse,Mailadresse"
_ADDRESS = "postal address,Adresse,Anschrift,Postanschrift"
_ROOM = "room,office,desk,department,dept,Raum,Zimmer,Büro,Abteilung,Standort"
_PATRON_ID = (
    "patron no,patron code,member ID,member no,user ID,reader ID,borrower ID,staff ID,staff no,"
    "employee ID,employee no,Benutzernummer,Benutzer-ID,Lesernummer,Leser-ID,Personalnummer"
)
_VENDOR = "supplier,agent,agency,subscription agent,Lieferant,Händler,Buchhandlung,Agentur"
_VENDOR_CODE = "supplier code,vendor ID,supplier ID,vendor no,Lieferantencode,Lieferantennummer"
_VENDOR_NAME = "supplier name,Lieferantenname"

TITLE_KEYS = _of(
    "title",
    (
        "title",
        _("Title"),
        "journal,journal title,journal name,serial,serial title,periodical,magazine,publication,"
        "publication title,Titel,Zeitschrift,Zeitschriftentitel",
    ),
    ("issn", _("ISSN"), "print ISSN,ISSN print,pISSN,ISSN no"),
    ("system_number", _("System number"), "sys no,bib no,bib ID,record no,Systemnummer"),
    ("system_source", _("System number source")),
)
TITLE_DETAILS = _of(
    "title",
    ("adm_number", _("ADM number")),
    ("other_titles", _("Other titles"), "alternative title,weitere Titel,Nebentitel"),
    ("language", _("Language"), "Sprache"),
    ("publisher", _("Publisher"), "Verlag,Herausgeber"),
    ("call_number", _("Class number"), "classification,Notation,Systematik"),
    (
        "frequency",
        _("Frequency"),
        "freq,periodicity,issues per year,issues a year,issues/year,Erscheinungsweise,Frequenz,"
        "Hefte pro Jahr,Ausgaben pro Jahr,Turnus,Periodizität",
    ),
    ("frequency_code", _("Frequency code")),
    ("nonfiling_characters", _("Non-filing characters")),
    ("add_on", _("Barcode add-on")),
)
COPY = Column("subscription.copy_number", _("Copy"), "copy no,copy sequence,Exemplar,Exemplarnr")
COPIES = Column("row.copies", _("Copies"), "quantity,qty,no of copies,Anzahl,Exemplare,Menge")
NEXT_ISSUE = _of(
    "next",
    ("volume", _("Next volume"), "volume,vol,first volume,Jahrgang,Band,nächster Jahrgang"),
    ("number", _("Next number"), "next issue,first issue,issue,issue no,Heft,nächstes Heft"),
    (
        "date",
        _("Next issue date"),
        "next date,issue date,first issue date,date of next issue,Erscheinungsdatum,Heftdatum,"
        "nächstes Datum",
    ),
)


def copy_details(record: str) -> tuple[Column, ...]:
    return _of(
        record,
        ("sublibrary", _("Sublibrary"), "library,branch,Zweigstelle,Teilbibliothek,Bibliothek"),
        ("collection", _("Collection"), "location,Sammlung,Standort"),
        ("item_status", _("Item status"), "Exemplarstatus"),
        ("call_number", _("Call number"), "shelfmark,shelf,Signatur"),
        ("call_number_type", _("Call number type")),
        ("second_call_number", _("Second call number"), "zweite Signatur"),
        ("second_call_number_type", _("Second call number type")),
        ("temporary_location", _("Temporary location")),
        ("item_statistic", _("Item statistic")),
        ("copy_id", _("Copy ID")),
        ("remote_storage", _("Remote storage ID")),
        ("note", _("Note"), _NOTE),
    )


VENDOR_KEYS = _of(
    "vendor",
    ("name", _("Vendor"), f"vendor name,{_VENDOR},{_VENDOR_NAME}"),
    ("code", _("Vendor code"), _VENDOR_CODE),
)
PERIOD = _of(
    "period",
    ("sequence", _("Period number")),
    (
        "starts_on",
        _("From"),
        "start,start date,starts,from date,date from,subscription start,since,von,ab,seit,Beginn,"
        "Startdatum,Abobeginn,Bezugsbeginn",
    ),
    (
        "ends_on",
        _("To"),
        "end,end date,ends,to date,date to,until,expires,expiry,expiry date,subscription end,bis,"
        "Ende,Enddatum,Aboende,Bezugsende",
    ),
    ("order_number", _("Order number"), "order,PO,PO no,purchase order,Bestellnummer"),
    ("vendor_order_number", _("Vendor's order number"), "vendor order no,vendor ref,Abonummer"),
    ("price", _("Price"), "cost,subscription price,Preis,Kosten,Abopreis,Bezugspreis"),
    ("price_for", _("Price is for"), "price for,price per,Preis gilt für,Preis für,Preis pro"),
    ("price_from", _("Price agreed from"), "Preis vereinbart ab"),
    ("price_until", _("Price agreed until"), "Preis vereinbart bis"),
    ("currency", _("Currency"), "Währung"),
    ("cancelled", _("Cancelled"), "canceled,will not be renewed,gekündigt,abbestellt"),
    ("binds", _("Bind volumes"), "bind,bind complete volumes,binden"),
    ("keep_months", _("Months to keep"), "keep months,months to keep issues,Aufbewahrungsmonate"),
    ("delivery_type", _("Delivery type"), "Lieferart"),
    ("patron", _("Ordered for"), "bestellt für"),
    ("direct_delivery", _("Deliver directly"), "direct delivery,Direktlieferung"),
    ("print_label", _("Print label"), "label,Etikett"),
    ("claiming", _("Send claims"), "claim,claims,claiming,reklamieren,mahnen"),
    ("first_claim_days", _("First claim days"), "first claim,claim days,claim interval,Mahnfrist"),
    ("second_claim_days", _("Second claim days"), "second claim"),
    ("third_claim_days", _("Third claim days"), "third claim"),
    ("later_claim_days", _("Later claim days"), "later claims"),
    ("check_in_note", _("Check-in note"), "Eingangsnotiz"),
    ("script_code", _("Script code")),
    ("discard_bind", _("Discard or bind code")),
) + copy_details("period")
# By the pattern's MARC tag. A cell holds one a line.
PATTERNS = (
    Column("853.text", _("Pattern"), "publication pattern,Erscheinungsmuster"),
    Column("853.start", _("Starting point")),
    Column("853.own_start", _("Own starting point")),
    Column("854.text", _("Supplement patterns")),
    Column("854.start", _("Supplement starting points")),
    Column("854.own_start", _("Own supplement starting points")),
    Column("855.text", _("Index patterns")),
    Column("855.start", _("Index starting points")),
    Column("855.own_start", _("Own index starting points")),
)
SCHEDULE = _of(
    "schedule",
    ("year", _("Schedule year")),
    ("volume", _("Schedule volume")),
    ("number", _("Schedule number")),
    ("part", _("Schedule part")),
    ("first_date", _("Schedule date")),
    ("anchor", _("Schedule counts from")),
    ("volume_every", _("Schedule volume every")),
    ("volume_unit", _("Schedule volume interval")),
    ("issue_every", _("Schedule issue every")),
    ("issue_unit", _("Schedule issue interval")),
    ("issues_per_volume", _("Schedule issues per volume")),
    ("issues_per_cycle", _("Schedule issues per cycle")),
    ("description", _("Schedule description")),
    ("issue_names", _("Schedule issue names")),
)
PATRON = _of(
    "patron",
    ("code", _("Patron ID"), f"{_PATRON_ID},ID,code,no,Kennung"),
    ("name", _("Name"), "patron,patron name,full name,reader,borrower,user,Benutzer,Leser"),
    ("location", _("Location"), _ROOM),
    ("email", _("E-mail"), _EMAIL),
    ("address", _("Address"), _ADDRESS),
    ("barcode", _("Barcode"), "card,card no,library card,Ausweis,Ausweisnummer,Strichcode"),
    ("borrower_status", _("Borrower status"), "status,patron type,category,Benutzergruppe"),
    ("expires_on", _("Card expires"), "expires,expiry,expiry date,valid until,gültig bis"),
)
NAME_PARTS = _of(
    "row",
    ("surname", _("Surname"), "last name,family name,Nachname,Familienname"),
    ("first_name", _("First name"), "given name,forename,Vorname"),
)
VENDOR = _of(
    "vendor",
    ("code", _("Vendor code"), f"{_VENDOR_CODE},code,ID,Kürzel"),
    ("name", _("Vendor name"), f"name,vendor,company,Firma,{_VENDOR},{_VENDOR_NAME}"),
    ("email", _("E-mail"), _EMAIL),
    ("address", _("Address"), _ADDRESS),
    ("phone", _("Telephone"), "phone,phone no,tel,Telefon,Telefonnummer"),
    ("account_number", _("Account number"), "account,our account no,customer no,Kundennummer"),
    ("send_type", _("Send claims by"), "claim by,Reklamation per"),
    ("language", _("Language of letters"), "language,Sprache"),
    ("claim_deadline_days", _("Claim deadline"), "Reklamationsfrist"),
    ("active", _("Active"), "aktiv"),
    ("note", _("Note"), _NOTE),
    ("edi_id", _("Vendor's EDI ID"), "EDI ID,SAN"),
    ("edi_id_type", _("Type of the vendor's EDI ID")),
    ("edi_sender_id", _("Our EDI ID")),
    ("edi_sender_id_type", _("Type of our EDI ID")),
    ("edi_document_code", _("EDI document code")),
    ("edi_association_code", _("EDI association code")),
    ("edi_sends_status", _("EDI sends status")),
    ("edi_sends_totals", _("EDI sends totals")),
)
ROUTING = (
    Column("list.sequence", _("List"), "list no,list name,routing list,Liste,Umlauf,Umlaufliste"),
    Column("patron.code", _("Member ID"), f"patron ID,{_PATRON_ID}"),
    Column(
        "patron.name",
        _("Member"),
        "name,member name,patron,patron name,reader,recipient,route to,Leser,Teilnehmer,Mitglied,"
        "Empfänger,Benutzer",
    ),
    Column("member.priority", _("Order"), "priority,position,rank,sequence,Reihenfolge,Priorität"),
    Column("row.leader", _("Leader"), "group leader,Leiter,Leitung,Gruppenleiter"),
    Column("row.leader_id", _("Leader ID")),
    Column("patron.location", _("Location"), _ROOM),
    Column("patron.email", _("E-mail"), _EMAIL),
    Column("list.days_per_member", _("Days"), "days per member,loan days,Tage,Leihfrist,Lesefrist"),
    Column("list.lends", _("Loan serial"), "lend,Ausleihe"),
    Column("list.active", _("Active"), "aktiv"),
    Column("list.budget", _("Budget"), "Etat"),
    Column("list.note", _("Note"), _NOTE),
    Column("list.position", _("List position")),
    Column("list.script_code", _("List script code")),
    Column("member.group", _("Member group")),
    Column("member.script_code", _("Member script code")),
)
ISSUE = _of(
    "issue",
    ("description", _("Description"), "Beschreibung"),
    ("values", _("Numbering")),
    ("date", _("Published on")),
    ("unit", _("Issue kind")),
    ("predicted", _("Predicted")),
    ("pattern", _("Issue pattern")),
    ("is_volume", _("Bound volume")),
)
MERGED = Column("row.merged", _("Merged issues"))
# Between the date, the numbering and the description of an issue that was merged.
MERGED_SEPARATOR = " | "
ITEM = _of(
    "item",
    ("state", _("State")),
    ("issue_date", _("Issue date"), "Heftdatum"),
    ("expected_on", _("Expected on"), "erwartet am"),
    ("arrived_on", _("Arrived on"), "received on,eingegangen am"),
    ("barcode", _("Barcode"), "Strichcode"),
    ("claim_count", _("Claims sent")),
    ("next_claim_on", _("Next claim on")),
    ("extra_copy", _("Extra copy")),
    ("bound_in", _("Bound in")),
    ("media_type", _("Media type")),
    ("aleph_sequence", _("Item sequence")),
) + copy_details("item")
# Fields whose text a spreadsheet may have taken for a number.
IDENTIFIERS = {
    "code",
    "barcode",
    "system_number",
    "order_number",
    "vendor_order_number",
    "account_number",
    "edi_id",
    "edi_sender_id",
    "phone",
    "copy_id",
    "year",
    "volume",
}
