from typing import Any

from django.core.mail.backends import smtp


class Backend(smtp.EmailBackend):
    """Sends mail, and notes whether the text has begun to go.

    If the connection fails after that, the message may have been delivered all the same.
    """

    text_has_gone = False

    @property
    def connection_class(self) -> type:
        backend = self

        class Watched(super().connection_class):  # type: ignore[misc]
            def data(self, message: Any) -> Any:
                backend.text_has_gone = True
                return super().data(message)

        return Watched
