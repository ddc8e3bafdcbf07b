"""This module answers every failure of the API with JSON of one shape."""

import logging
from typing import Any

from django.core.exceptions import RequestDataTooBig, TooManyFieldsSent
from django.http import Http404, HttpRequest, JsonResponse
from django.utils.translation import gettext as _
from ninja import Field, NinjaAPI, Schema
from ninja.errors import AuthenticationError, HttpError, ValidationError

from library.errors import Refusal

logger = logging.getLogger(__name__)


class Fault(Schema):
    field: str
    subfield: str | None = Field(None, description="The MARC subfield at fault, such as $w.")
    message: str


class Problem(Schema):
    detail: str


class Invalid(Problem):
    errors: list[Fault]


# Any call may answer with these besides its result.
PROBLEMS = {401: Problem, 422: Invalid}


def invalid(field: str, message: str, subfield: str | None = None) -> ValidationError:
    return ValidationError([{"loc": (field,), "msg": message, "subfield": subfield}])


def problem(status: int, detail: str, **more: Any) -> JsonResponse:
    headers = {"WWW-Authenticate": "Bearer"} if status == 401 else {}
    return JsonResponse({"detail": detail, **more}, status=status, headers=headers)


def answer_errors_as_json(api: NinjaAPI) -> None:
    """Replace ninja's own error handlers, one of which would show a traceback."""
    for kind in (Exception, Http404, HttpError, ValidationError):
        api.add_exception_handler(kind, _answer)


def _answer(request: HttpRequest, error: Any) -> JsonResponse:
    match error:
        case AuthenticationError():
            return problem(401, _("Send a valid token as “Authorization: Bearer TOKEN”."))
        case Http404():
            return problem(404, _("There is no such record, or it is in another sublibrary."))
        case Refusal():
            return problem(409, str(error))
        case ValidationError():
            return _faults(error)
        case HttpError(status_code=400):
            return _faults(invalid("body", _("This is not valid JSON.")))
        case HttpError():
            return problem(error.status_code, str(error))
        case RequestDataTooBig():
            return _faults(invalid("body", _("This is too large.")))
        case TooManyFieldsSent():
            return _faults(invalid("query", _("This is too large.")))
    logger.error("The API failed at %r", request.path, exc_info=error)
    return problem(500, _("Something went wrong. The server's log has the cause."))


def _faults(error: ValidationError) -> JsonResponse:
    faults = [
        {"field": str(each["loc"][-1]), "subfield": each.get("subfield"), "message": each["msg"]}
        for each in error.errors
    ]
    detail = "; ".join(f"{fault['field']}: {fault['message']}" for fault in faults)
    return problem(422, detail, errors=faults)
