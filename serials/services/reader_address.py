"""The address that a routing slip's QR code gives to readers' phones."""

from ipaddress import ip_address
from urllib.parse import urlsplit


def is_out_of_phones_reach(url: str) -> bool:
    """Say whether the address names this computer itself, or is a bare host name."""
    host = (urlsplit(url).hostname or "").rstrip(".")
    try:
        address = ip_address(host)
    except ValueError:
        return "." not in host or "localhost" in (host.split(".")[0], host.split(".")[-1])
    address = getattr(address, "ipv4_mapped", None) or address
    return address.is_loopback or address.is_unspecified
