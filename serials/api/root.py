"""This module puts the API together from its routers, and gives it a reference page."""

from ninja import NinjaAPI, Swagger

from library.models import Role
from serials.api import check_in, claims, holdings, items, patterns, subscriptions, titles
from serials.api.access import Token, needs_login_or_token
from serials.api.errors import answer_errors_as_json
from serials.api.paging import LARGEST_PAGE

INTRODUCTION = f"""
Make a token on the page *API tokens* and send it as `Authorization: Bearer TOKEN`. To try a call
here, paste it under **Authorize**. A token has its user's role and sublibraries.

Lists come in the order of their ids, with at most {LARGEST_PAGE} rows a page. Follow `next` until
it is null. Filters take a sublibrary or vendor by its code, and dates as 2027-12-31.
"""


class Reference(Swagger):
    template = "api/docs.html"


api = NinjaAPI(
    title="Serialdesk API",
    version="1",
    description=INTRODUCTION,
    urls_namespace="api",
    auth=Token(Role.VIEWER),
    # Swagger UI's validator is off, because it is a service on another host.
    docs=Reference({"validatorUrl": None, "deepLinking": False, "defaultModelsExpandDepth": -1}),
    docs_decorator=needs_login_or_token,
)
answer_errors_as_json(api)
for subject in (titles, subscriptions, items, holdings, claims, check_in, patterns):
    api.add_router("", subject.router)
