"""Times with their zone named, for what two people may read in different places."""

from datetime import datetime, tzinfo
from zoneinfo import ZoneInfo

from stepreach.storage.wording import moment_text, say


def zone_name(zone: tzinfo | None) -> str:
    """Its IANA name. A bare offset has none."""
    return (zone.key if isinstance(zone, ZoneInfo) else None) or ""


def zone_text(moment: datetime, zone: str = "") -> str:
    """Such as "New York time, UTC-05:00". `zone` is an IANA name, and by default that of `moment`, if it has one."""
    digits = f"{moment:%z}"
    offset = "UTC" if not moment.utcoffset() else f"UTC{digits[:3]}:{digits[3:5]}"
    area, _, city = (zone or zone_name(moment.tzinfo)).rpartition("/")
    if area in ("", "Etc"):
        return offset
    return say("zone.named", city=city.replace("_", " "), offset=offset)


def zoned_text(moment: datetime, zone: str = "") -> str:
    return say("zone.moment", when=moment_text(moment), zone=zone_text(moment, zone))
