import datetime
from itertools import islice
from typing import Annotated, Any

from ninja import Field, Router, Schema

from library.models import Role
from serials.api.access import ApiRequest, Token
from serials.api.errors import PROBLEMS, Problem, invalid
from serials.api.inputs import NO_NUL, Body
from serials.prediction import LONGEST_TEXT, PatternError, parse_pattern, read_subfields

router = Router(tags=["Patterns"], auth=Token(Role.MANAGER))
MOST_ISSUES = 1000
Subfields = Annotated[str, Field(max_length=LONGEST_TEXT), NO_NUL]


class Draft(Body):
    pattern: Subfields = Field(
        description="MARC 853.", examples=["$a v. $b no. $u 12 $v r $i (year) $j (month) $w m"]
    )
    start: Subfields = Field(
        description="The first issue, as MARC 863.", examples=["$a 5 $b 1 $i 2027 $j 01"]
    )
    count: int = Field(12, ge=1, le=MOST_ISSUES)
    language: str = Field(
        "eng", pattern="^[a-z]{3}$", description="The MARC code of the language of month names."
    )


class PredictedIssue(Schema):
    description: str
    date: datetime.date
    values: dict[str, str] = Field(validation_alias="subfields")


class Preview(Schema):
    sentence: str = Field(description="The pattern in plain words.")
    irregular: bool = Field(description="If so, the dates predict nothing.")
    warnings: list[str]
    issues: list[PredictedIssue]


@router.post("/patterns/preview", response={200: Preview, 403: Problem, **PROBLEMS})
def preview_pattern(request: ApiRequest, body: Draft) -> dict[str, Any]:
    """Predict issues from a pattern without saving anything. This needs a serials manager."""
    _check_subfields(body)
    try:
        pattern = parse_pattern(body.pattern)
        return {
            "sentence": pattern.sentence(),
            "irregular": pattern.irregular,
            "warnings": pattern.warnings(body.start),
            "issues": list(islice(pattern.issues(body.start, body.language), body.count)),
        }
    except PatternError as error:
        field = "start" if error.in_start else "pattern"
        raise invalid(field, str(error), error.subfield) from error


def _check_subfields(body: Draft) -> None:
    for field in ("pattern", "start"):
        try:
            read_subfields(getattr(body, field))
        except PatternError as error:
            raise invalid(field, error.message) from error
