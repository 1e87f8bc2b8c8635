"""Taking out of a variant what it inherits and can no longer have, once a reading or a step is gone."""

from typing import Any

from reference.declaration import joined
from reference.documents import Document
from reference.formulas import names_in
from reference.notation import listing
from reference.runs import expand
from reference.viva import names_behind

_QUANTITIES = ("rig", "readings", "groups", "steps")
_FORMULAS = ("formula", "to", "that", "when", "x", "y")


def prune(whole: Document, base: Document, taken_out: set[str]) -> None:
    """Change `whole` in place. What its own file says is left alone, and so is a step that is needed.

    `taken_out` has the readings that the file takes out, even if it then declares them afresh.
    """
    pruner = _Pruner(whole, base)
    pruner.options()
    pruner.groups(taken_out)
    pruner.steps()
    pruner.remarks_and_plots()
    pruner.viva()


class _Pruner:
    def __init__(self, whole: Document, base: Document) -> None:
        self.whole, self.base = whole, base
        kept = {name for section in _QUANTITIES for name in self.entries(section)}
        self.gone = {
            name: section
            for section in _QUANTITIES
            for name in base.data.get(section, ())
            if name not in kept and name not in whole.data.get(section, ())
        }

    def entries(self, section: str) -> dict[str, dict[str, Any]]:
        entries = self.whole.data.get(section)
        return {n: e for n, e in entries.items() if isinstance(e, dict)} if isinstance(entries, dict) else {}

    def is_inherited(self, *keys: str) -> bool:
        return keys in self.base.places and self.whole.places[keys] == self.base.places[keys]

    def lacks(self, part: dict[str, Any]) -> list[str]:
        """What the formulas of a step, method, requirement, remark or line use that is gone."""
        texts = [*map(part.get, _FORMULAS), *part.get("rank", {}).values()]
        return [name for text in texts for name in names_in(text) if name in self.gone]

    def remove(self, section: str, name: str) -> None:
        del self.whole.data[section][name]
        if section in _QUANTITIES:
            self.gone[name] = section

    def options(self) -> None:
        """A constant that the variant gives a value is no longer set by an option that it inherits."""
        rig = self.entries("rig")
        given = {n for n in rig if "value" in rig[n] and not self.is_inherited("rig", n, "value")}
        decisive = {
            option
            for step in self.entries("steps").values()
            for method in _mapping(step.get("methods")).values()
            for option in _mapping(_mapping(method).get("when"))
        }
        for name, option in self.entries("options").items():
            choices = option.get("choices", {})
            if self.is_inherited("options", name) and any(given & set(sets) for sets in choices.values()):
                for choice, sets in choices.items():
                    choices[choice] = {key: value for key, value in sets.items() if key not in given}
                if name not in decisive and not any(choices.values()):
                    self.remove("options", name)

    def groups(self, taken_out: set[str]) -> None:
        """A reading that is moved to one of the manual's groups leaves the one that the manual has it in."""
        groups = {
            n: group for n, group in self.entries("groups").items() if n in self.base.data.get("groups", ())
        }
        members = {name: expand(str(joined(group.get("members")))) for name, group in groups.items()}
        inherited = [name for name in groups if self.is_inherited("groups", name, "members")]
        moved = {member for name in groups if name not in inherited for member in members[name]}
        for name in inherited:
            groups[name]["members"] = [one for one in members[name] if one not in moved | taken_out]
            if not groups[name]["members"]:
                self.remove("groups", name)

    def steps(self) -> None:
        steps = self.entries("steps")
        for name, step in steps.items():
            if self.is_inherited("steps", name, "formula") and (
                lacking := self.lacks({"formula": step.get("formula")})
            ):
                if self.is_needed(name):
                    self.refuse(lacking[0])
                self.remove("steps", name)
        for name, step in steps.items():
            if self.is_inherited("steps", name, "requires"):
                step["requires"] = [need for need in step.get("requires", ()) if not self.lacks(need)]
            methods = step.get("methods")
            for method in list(methods) if isinstance(methods, dict) else ():
                if self.is_inherited("steps", name, "methods", method) and self.lacks(
                    step["methods"][method]
                ):
                    del step["methods"][method]

    def users(self, name: str) -> list[str]:
        return [user for user, step in self.entries("steps").items() if name in names_in(step.get("formula"))]

    def is_needed(self, name: str) -> bool:
        step = self.entries("steps")[name]
        return bool(self.users(name)) or any(
            str(step.get(flag)).lower() == "true" for flag in ("asked", "final")
        )

    def refuse(self, name: str) -> None:
        users = self.users(name)
        if self.gone[name] == "groups" and self.is_inherited("groups", name):
            raise self.whole.error(
                ("readings",),
                f"every reading of the group {name} is taken out, but it is in the formula of "
                f"{listing(users)}. Under `groups`, list its readings as `{name}: {{members: ...}}`.",
            )
        raise self.whole.error(
            (self.gone[name], name),
            f"{name} is taken out, but it is in the formula of {listing(users)}. Under `steps`, give "
            f"{'each' if users[1:] else 'it'} another `formula`, or take it out too with `{users[0]}: null`.",
        )

    def remarks_and_plots(self) -> None:
        for name, remark in self.entries("remarks").items():
            if self.is_inherited("remarks", name) and self.lacks(remark):
                self.remove("remarks", name)
        for name, plot in self.entries("plots").items():
            if self.is_inherited("plots", name, "lines"):
                plot["lines"] = [line for line in plot.get("lines", ()) if not self.lacks(line)]
                if not plot["lines"]:
                    self.remove("plots", name)

    def viva(self) -> None:
        """A question goes with the formula of a step that it names."""
        before = self.base.data.get("steps", {})
        reworked = {
            name
            for name, step in self.entries("steps").items()
            if name in before and step.get("formula") != before[name].get("formula")
        }
        for name, question in self.entries("viva").items():
            if self.is_inherited("viva", name) and names_behind(question) & reworked:
                self.remove("viva", name)


def _mapping(part: Any) -> dict[str, Any]:
    return part if isinstance(part, dict) else {}
