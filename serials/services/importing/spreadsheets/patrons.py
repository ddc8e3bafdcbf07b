"""Loads patrons, from their own sheet or as other sheets name them."""

from django.utils.translation import gettext as _

from library.models import Patron
from serials.exchange.spreadsheets import cells
from serials.services.importing.spreadsheets import names
from serials.services.importing.spreadsheets.fields import checked, fingerprint, read_fields
from serials.services.importing.spreadsheets.loading import Loading


def load_patron(loading: Loading) -> None:
    given = given_patron(loading)
    if not given.name:
        raise loading.row.fault("patron.name", _("A patron needs a name."))
    patron = _by_code(given.code, given.name) if given.code else _without_code(loading, given)
    if not patron:
        _create(loading, given)
        return
    if given.code and loading.is_new(patron) and not _same_name(patron, given.name):
        mend = _("An earlier row gives this ID to %(name)s.") % {"name": patron.name}
        raise loading.row.fault("patron.code", mend)
    loading.use(patron)
    loading.count("patrons", created=False)


def given_patron(loading: Loading) -> Patron:
    """Read the row's patron without saving it. Beside a first name, "Name" is the surname."""
    row, given = loading.row, Patron(**read_fields(loading, "patron", Patron))
    first_name = row["row.first_name"]
    if row["row.surname"] or (first_name and first_name not in given.name):
        surname = row["row.surname"] or given.name
        name = ", ".join(filter(None, [surname, first_name]))
        given.name = checked(row, "row.surname", Patron._meta.get_field("name"), name)
    given.clean()
    return given


def member_of(loading: Loading, given: Patron) -> Patron:
    """Find a list's member. A reader who is named but not known becomes a patron."""
    if not given.code:
        found = _by_name(loading, "patron.name", given) or _by_code(_made_code(given))
        found = found or _by_code(loading.row.identifier("patron.name"))
    elif not (found := _by_code(given.code, given.name)) and not given.name:
        raise loading.row.fault("patron.code", _no_such_patron())
    return found or _create(loading, given)


def patron_in(loading: Loading, column: str) -> Patron | None:
    """Find the patron whose ID or name is in the cell."""
    if not (text := loading.row.identifier(column)):
        return None
    if not (found := _by_code(text) or _by_name(loading, column, Patron(name=text))):
        raise loading.row.fault(column, _no_such_patron())
    return found


def leader_in(loading: Loading, column: str) -> Patron:
    """Find the leader in the cell, or create one who is named before their own row.

    A cell with digits is taken for an ID.
    """
    given = Patron(name=loading.row[column])
    if any(map(str.isdecimal, given.name)) and (found := patron_in(loading, column)):
        return found
    found = _by_code(given.name) or _by_name(loading, column, given) or _by_code(_made_code(given))
    return found or _create(loading, given)


def _no_such_patron() -> str:
    return _("There is no such patron. Import the patrons with this sheet or before it.")


def _same_name(patron: Patron, name: str) -> bool:
    return names.folded(patron.name) == names.folded(name)


def _by_code(code: str, name: str = "") -> Patron | None:
    """Find a patron by ID. Leading zeros do not matter if one patron fits and the name agrees."""
    if exact := Patron.objects.filter(code=code.upper()).first():
        return exact
    padded = Patron.objects.filter(code__in=cells.zero_padded(code))
    found = [each for each in padded if not name or _same_name(each, name)]
    return found[0] if len(found) == 1 else None


def _namesakes(loading: Loading, given: Patron) -> list[Patron]:
    return [
        each
        for each in names.named(loading, Patron, given.name)
        if not (given.email and each.email) or given.email.lower() == each.email.lower()
    ]


def _by_name(loading: Loading, column: str, given: Patron) -> Patron | None:
    found = _namesakes(loading, given)
    if len(found) > 1:
        found = [each for each in found if given.location and each.location == given.location]
        if len(found) != 1:
            raise loading.row.fault(column, _("Several patrons have this name. Give the ID."))
    return found[0] if found else None


def _without_code(loading: Loading, given: Patron) -> Patron | None:
    """Find a patron who has no ID. Namesakes in different rooms of one file are two people."""
    unused = (each for each in _namesakes(loading, given) if not loading.is_used(each))
    return _by_code(_made_code(given)) or next(unused, None)


def _made_code(given: Patron) -> str:
    marks = (given.name, given.email, given.location, given.barcode)
    return "N" + fingerprint(*map(names.folded, marks), length=10)


def _create(loading: Loading, patron: Patron) -> Patron:
    patron.code = patron.code or _made_code(patron)
    patron.clean_fields(exclude=["borrower_status"])
    if patron.barcode and Patron.objects.filter(barcode=patron.barcode).exists():
        raise loading.row.fault("patron.barcode", _("Another patron has this barcode."))
    patron.save()
    names.remember(loading, patron)
    loading.use(patron, "patrons", created=True)
    return patron
