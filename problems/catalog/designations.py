"""What a bearing's name says: its basic designation, its type and its contact angle."""

import re

DEEP_GROOVE = "deep_groove_ball"
ANGULAR_CONTACT = "angular_contact_ball"
CYLINDRICAL = "cylindrical_roller"
TAPERED = "tapered_roller"
SPHERICAL = "spherical_roller"
NEEDLE = "needle_roller"
BEARING_TYPES = (DEEP_GROOVE, ANGULAR_CONTACT, CYLINDRICAL, TAPERED, SPHERICAL, NEEDLE)

_DESIGNATION = re.compile(
    r"(?P<prefix>N[A-Z]{0,3})?[\s_-]*(?P<number>\d{1,3}/\d{1,3}|\d{3,5}?|(?<=NKIS )\d\d)"
    r"(?P<suffix>[\s./_–-]*(?:2R[SZ]|2Z|[A-Z]).*)?"
)
_TYPE_BY_DESIGNATION = {
    DEEP_GROOVE: re.compile(r"6\d{2,4}|16[01]\d\d|6\d{1,2}/\d+"),
    ANGULAR_CONTACT: re.compile(r"7[0234]\d\d|71[89]\d\d"),
    CYLINDRICAL: re.compile(r"(N|NU|NJ|NF|NUP|NH|NCF|NJG)[\d/]+"),
    TAPERED: re.compile(r"3[0-3]\d{3}|3[0-3]\d/\d+"),
    SPHERICAL: re.compile(r"2[1-4]\d{3}"),
    NEEDLE: re.compile(r"(NA|NK|NKI|NKIS)[\d/]+"),
}
_TYPE_BY_WORD = {
    NEEDLE: re.compile(r"needle|^nrb$"),
    ANGULAR_CONTACT: re.compile(r"angular|^acbb?$"),
    DEEP_GROOVE: re.compile(r"deep|groove|conrad|radial ball|^dgbb?$"),
    CYLINDRICAL: re.compile(r"cylind|straight roller|^(crb|n|nu|nj|nup|nf)$"),
    TAPERED: re.compile(r"taper|conical|^trb$"),
    SPHERICAL: re.compile(r"spherical roller|^(spherical|srb)$"),
}
# These share words with the types above, but not their load factors.
_OTHER_KINDS = re.compile(r"thrust|axial|plain|four point|(aligning|spherical) ball")
_CONTACT_ANGLES = (("AC", 25.0), ("A5", 25.0), ("A", 30.0), ("B", 40.0), ("C", 15.0))


def compact(name: str) -> str:
    """The name without the case, spaces and dashes that people vary."""
    return re.sub(r"[\s_–-]+", "", name).upper()


def split(name: str) -> tuple[str, str]:
    """The basic designation and the maker's suffix. A name of no standard form is all basic.

    >>> split("NU 2306 ECP"), split("6206-2RS")
    (('NU2306', 'ECP'), ('6206', '2RS'))
    """
    match = _DESIGNATION.fullmatch(name.strip().upper())
    if not match:
        return compact(name), ""
    return (match["prefix"] or "") + match["number"], compact(match["suffix"] or "").lstrip("./")


def bearing_type(words: str, designation: str) -> str | None:
    """The type that a catalog's words name; the designation decides where they are absent or vague."""
    words = " ".join(re.findall(r"[^\W_]+", re.sub(r"bearings?", "", words.lower())))
    if _OTHER_KINDS.search(words):
        return None
    for kind, pattern in _TYPE_BY_WORD.items():
        if pattern.search(words):
            return kind if kind in (SPHERICAL, NEEDLE) or not re.search("double|two row", words) else None
    basic = split(designation)[0]
    named = next((kind for kind, pattern in _TYPE_BY_DESIGNATION.items() if pattern.fullmatch(basic)), None)
    if words == "ball":
        return named if named == ANGULAR_CONTACT else DEEP_GROOVE
    return named if not words or (words == "roller" and named and named.endswith("roller")) else None


def contact_angle(designation: str) -> float | None:
    """Degrees, as an angular-contact ball bearing's suffix gives them."""
    suffix = split(designation)[1]
    if re.match(r"C\d", suffix):  # a clearance class
        return None
    return next((angle for start, angle in _CONTACT_ANGLES if suffix.startswith(start)), None)


def is_steep_taper(designation: str) -> bool:
    """Whether a tapered roller bearing's suffix marks a steeper angle than its series has."""
    return re.match(r"B|C(?![L\d])|D(?![BFT])", split(designation)[1]) is not None


def has_locating_flange(designation: str) -> bool:
    """Whether a cylindrical roller bearing has flanges on both rings, and so takes some thrust."""
    return re.match(r"(NJ|NF|NUP|NH|NCF|NJG)\d", compact(designation)) is not None
