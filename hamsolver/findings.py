"""What a run tells its user besides the result."""

import json
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any


@dataclass(frozen=True)
class Finding:
    """Programs go by `code` and `key`, the dotted key of the case that it concerns, if any.
    `text` is for people. One that `warns` puts results in doubt; any other only informs."""

    code: str
    text: str
    key: str = ""
    warns: bool = True


class Findings:
    """Findings in the order in which they were made, each text once."""

    def __init__(self, found: Iterable[Finding] = ()) -> None:
        self._found: dict[tuple[str, bool], Finding] = {}
        self.extend(found)

    def __iter__(self) -> Iterator[Finding]:
        return iter(self._found.values())

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Findings) and list(self) == list(other)

    @property
    def notes(self) -> list[str]:
        return [each.text for each in self if not each.warns]

    @property
    def warnings(self) -> list[str]:
        return [each.text for each in self if each.warns]

    def note(self, code: str, text: str, key: str = "") -> None:
        self.extend([Finding(code, text, key, warns=False)])

    def warn(self, code: str, text: str, key: str = "") -> None:
        self.extend([Finding(code, text, key)])

    def extend(self, found: Iterable[Finding], key: str = "") -> None:
        """`key` serves those that have none."""
        for each in found:
            keyed = replace(each, key=key) if key and not each.key else each
            self._found.setdefault((each.text, each.warns), keyed)

    def as_attributes(self) -> dict[str, str]:
        """As a result holds them: their texts for people, and all of them for programs."""
        return {
            "notes": "\n".join(self.notes),
            "warnings": "\n".join(self.warnings),
            "findings": json.dumps([vars(each) for each in self]),
        }

    @classmethod
    def from_attributes(cls, attributes: Mapping[str, Any]) -> "Findings":
        """Results from before version 1.2 have only the texts."""
        findings = cls(Finding(**each) for each in json.loads(attributes.get("findings", "[]")))
        for name, warns in (("notes", False), ("warnings", True)):
            lines = attributes.get(name, "").splitlines()
            findings.extend(Finding("uncoded", line, warns=warns) for line in lines)
        return findings
