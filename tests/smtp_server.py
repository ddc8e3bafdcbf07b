import socket
from email import message_from_bytes, policy

from aiosmtpd.controller import Controller


class MailServer:
    """A real SMTP server on loopback, which can refuse mail or hang up."""

    def __init__(self):
        with socket.create_server(("127.0.0.1", 0)) as probe:
            self.port = probe.getsockname()[1]
        self.received, self.refused_addresses = [], set()
        self.answer_to_text, self.hang_up_at = "250 OK", None
        self.controller, self.on_receiving = None, lambda: None

    def start(self):
        self.controller = Controller(
            self, hostname="127.0.0.1", port=self.port, server_hostname="localhost"
        )
        self.controller.start()

    def stop(self):
        if self.controller:
            self.controller.stop()
        self.controller = None

    async def handle_RCPT(self, server, session, envelope, address, options):
        if self.hang_up_at == "recipient":
            server.transport.close()
        if address in self.refused_addresses:
            return "550 No such user"
        envelope.rcpt_tos.append(address)
        return "250 OK"

    async def handle_DATA(self, server, session, envelope):
        if self.answer_to_text.startswith("250"):
            self.received.append(message_from_bytes(envelope.content, policy=policy.default))
            self.on_receiving()
        if self.hang_up_at == "text":
            server.transport.close()
        return self.answer_to_text
