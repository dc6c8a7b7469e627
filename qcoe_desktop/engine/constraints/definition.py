"""What a constraint plugin is, and what it may contribute to the problem.

Contributions speak of *worth*, which is the value, or minus the value when values are costs. So
a plugin needs no special case for the quasiconvex shape.
"""

from abc import ABC, abstractmethod
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from typing import ClassVar, Literal, TypeAlias

from qcoe_desktop.engine.constraints.fields import Field, Follow, follow_settings
from qcoe_desktop.model.project import Project, Settings

#: For every attribute: +1 where more is never worse, −1 where less is, and 0 for no direction.
Directions: TypeAlias = Mapping[str, int]


@dataclass(frozen=True)
class SlopeRule:
    """Everywhere, Σ coefficients[k] · (worth gained per unit of attribute k) ≤ `limit`.

    Units are the user's own. `limit` cannot be negative: a quasiconcave function may always
    level off, so the zero slope must stay allowed. Where less is better the slope is negative;
    an `ImprovementRule` sees to that.
    """

    coefficients: Mapping[str, float]
    limit: float = 0.0


@dataclass(frozen=True, kw_only=True)
class ImprovementRule:
    """Everywhere, the improvements `lesser` are worth at most those in `greater`, plus `limit`.

    Each maps attributes to amounts of 0 or more, taken in whichever direction is better. `per`
    is what an amount counts: the attribute's own unit, its scale, or its range on offer.
    """

    lesser: Mapping[str, float]
    greater: Mapping[str, float] = field(default_factory=dict)
    limit: float = 0.0
    per: Literal["unit", "scale", "range"] = "unit"


@dataclass(frozen=True, kw_only=True)
class Links:
    """Alternative `better[i]` is worth at least `worse[i]`.

    `strict[i]` says that it is worth more, which serves only to rule alternatives out.
    `items[i]` is the plugin's own number for the statement behind the link, which is handed back
    to `ConstraintType.without`. Either list may be left empty.
    """

    better: Sequence[str] = ()
    worse: Sequence[str] = ()
    strict: Sequence[bool] = ()
    items: Sequence[int] = ()


@dataclass(frozen=True, kw_only=True)
class Contribution:
    """One constraint's part of the problem. All parts hold at once.

    Attributes
    ----------
    directions
        +1 where more of an attribute is never worse, −1 where less is never worse.
    released
        Attributes freed from every constraint's `directions`.
    steepness
        A bound on the 1-norm of the slope, with each attribute divided by its scale.
    steepness_is_automatic
        The user did not choose it: the engine raises it until it fits the checked bounds, and
        no alternative is ruled out on its strength.
    slope_rules
        Any other linear restrictions on the slope.
    links
        Order between the values of alternatives.
    symmetry
        M groups of K attributes. Exchanging whole groups leaves the worth unchanged.
    """

    directions: Mapping[str, int] = field(default_factory=dict)
    released: Collection[str] = ()
    steepness: float | None = None
    steepness_is_automatic: bool = False
    slope_rules: Sequence[SlopeRule | ImprovementRule] = ()
    links: Links = Links()
    symmetry: Sequence[Sequence[str]] = ()


class ConstraintType(ABC):
    """A kind of assumption. Instances hold no state, and are called from any thread.

    `contribute`, `describe` and `details` may each add a parameter named `directions`. It is
    given the `Directions` in force, whichever constraints set them.
    """

    #: The `type` in a project file.
    name: ClassVar[str]
    #: A heading in the analyst's words.
    title: ClassVar[str]
    #: What it assumes, in one plain sentence that needs no settings.
    summary: ClassVar[str] = ""
    #: The technical term, shown in a tooltip.
    term: ClassVar[str] = ""
    fields: ClassVar[Sequence[Field]] = ()
    #: It gives links and nothing else, so editors need not read it at every edit.
    only_links: ClassVar[bool] = False

    @abstractmethod
    def contribute(self, settings: Settings, project: Project) -> Contribution:
        """Turn settings, already checked against `fields`, into a part of the problem.

        Raise `InputError` for anything else that is wrong with them.
        """

    def describe(self, settings: Settings, project: Project) -> str:
        """What these checked settings assume, in a sentence for the form and the report."""
        return self.summary

    def details(self, settings: Settings, project: Project) -> Sequence[str]:
        """Further lines that spell the assumption out in the user's units."""
        return ()

    def follow(self, settings: Settings, follow: Follow) -> Settings | None:
        """Stored settings after renames and deletions; None removes the constraint."""
        return follow_settings(self.fields, settings, follow)

    def with_steepness(self, settings: Settings, steepness: float) -> Settings | None:
        """Stored settings that give this steepness, as a chosen one; None if they cannot."""
        return None

    def without(self, settings: Settings, item: int) -> Settings | None:
        """Stored settings with one of `Links.items` switched off; None switches off them all."""
        return None
