"""This module lists the built-in pattern templates. Libraries add their own in the admin site."""

from django.utils.translation import gettext_lazy as _

from serials.models import PatternTemplate

_MONTH, _SEASON = "$i (year) $j (month)", "$i (year) $j (season)"
_DAY = f"{_MONTH} $k (day)"


def _volumes(numbers: int, continuity: str = "r") -> str:
    return f"$a v. $b no. $u {numbers} $v {continuity}"


BUILT_IN = {
    "monthly": (_("Monthly"), f"{_volumes(12)} {_MONTH} $w m $x 01"),
    "summer-double": (
        _("Monthly, July/August combined"),
        f"{_volumes(11)} {_MONTH} $w m $x 01 $y cm07/08",
    ),
    "summer-double-number": (
        _("Monthly, July/August combined as no. 7/8"),
        f"{_volumes(12)} {_MONTH} $w m $x 01 $y cm07/08",
    ),
    "two-doubles": (
        _("Monthly, January/February and July/August combined"),
        f"{_volumes(10)} {_MONTH} $w m $x 01 $y cm01/02,07/08",
    ),
    "school-year": (
        _("Monthly from September to June"),
        f"{_volumes(10)} {_MONTH} $w m $x 09 $y om07,08",
    ),
    "two-volumes": (_("Monthly, two volumes a year"), f"{_volumes(6)} {_MONTH} $w m $x 01,07"),
    "monthly-running": (_("Monthly, with running numbers"), f"$a no. {_MONTH} $w m"),
    "monthly-by-year": (
        _("Monthly, numbered within the year"),
        f"$a (year) $b no. $u 12 $v r {_MONTH} $w m $x 01",
    ),
    "monthly-dates": (_("Monthly, with dates only"), f"{_MONTH} $w m"),
    "bimonthly": (_("Every two months"), f"{_volumes(6)} {_MONTH} $w b $x 01"),
    "bimonthly-named": (
        _("Every two months, named January/February"),
        f"{_volumes(6)} {_MONTH} $w m $x 01 $y cm01/02,03/04,05/06,07/08,09/10,11/12",
    ),
    "quarterly": (_("Quarterly, by month"), f"{_volumes(4)} {_MONTH} $w q $x 01"),
    "seasons": (_("Quarterly, spring to winter"), f"{_volumes(4)} {_SEASON} $w q $x 21"),
    "winter-first": (_("Quarterly, winter to autumn"), f"{_volumes(4)} {_SEASON} $w q $x 24"),
    "three-a-year": (_("Three times a year"), f"{_volumes(3)} {_MONTH} $w t $x 01"),
    "semiannual": (_("Twice a year"), f"{_volumes(2)} {_MONTH} $w f $x 01"),
    "annual": (_("Yearly"), "$a v. $i (year) $w a"),
    "semimonthly": (_("Twice a month"), f"{_volumes(24)} {_DAY} $w s $x 01 $y pd01,15"),
    "four-weekly": (
        _("Every four weeks"),
        f"{_volumes(13)} {_DAY} $w 13 $x 01 $n every 4 weeks",
    ),
    "three-weekly": (_("Every three weeks"), f"$a no. {_DAY} $w 17 $n every 3 weeks"),
    "biweekly": (_("Every two weeks"), f"{_volumes(26)} {_DAY} $w e $x 01"),
    "weekly": (_("Weekly"), f"{_volumes(52)} {_DAY} $w w $x 01"),
    "weekly-running": (_("Weekly, with running numbers"), f"$a no. {_DAY} $w w"),
    "newspaper": (_("Daily except Sunday"), f"{_DAY} $w d $y odsu"),
    "newspaper-holidays": (
        _("Daily except Sunday and public holidays (Germany)"),
        f"$a v. $b no. $u var $v r {_DAY} $w d $x 01 $y odsu $n not on public holidays in DE",
    ),
    "working-days": (
        _("Monday to Friday except public holidays (United States)"),
        f"$a no. {_DAY} $w d $y odsa,su $n not on public holidays in US",
    ),
    "irregular": (_("Irregular, with running numbers"), "$a no. $w x"),
}


def all_templates() -> dict[str, tuple[object, str]]:
    own = {f"own-{each.pk}": (each.name, each.text) for each in PatternTemplate.objects.all()}
    return {**own, **BUILT_IN}
