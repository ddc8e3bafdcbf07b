from typing import Any

from django.core.mail.backends import smtp


class Backend(smtp.EmailBackend):
    """Notes whether the text of a message has begun to go, after which silence proves nothing."""

    text_has_gone = False

    @property
    def connection_class(self) -> type:
        backend = self

        class Watched(super().connection_class):  # type: ignore[misc]
            def data(self, message: Any) -> Any:
                backend.text_has_gone = True
                return super().data(message)

        return Watched
