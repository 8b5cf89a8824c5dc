"""What a measure adds wherever one of its results is named or listed."""

from stepreach.engine.describing.phrases import Words
from stepreach.engine.figures import Values
from stepreach.engine.result import Conditions, Result


class Labelling:
    """By default, nothing. Lists hold brief results, so no method may count on the details."""

    def unjudged(self, result: Result) -> Values:
        """Values that were measured and may be shown, but are not stored as figures, lest they be compared."""
        return {}

    def headline(self, result: Result, headline: Words) -> Words:
        """The headline figure, with whatever must be read with it."""
        return headline

    def latest(self, conditions: Conditions, value: Words) -> Words:
        """Likewise in the caseload, which keeps only the value and its conditions."""
        return value

    def caveats(self, result: Result, key: str) -> tuple[str, ...]:
        """Names for what a record system must know of that figure. Each is a component of its FHIR observation."""
        return ()

    def setup(self, setup: str) -> Words:
        """`Conditions.setup`, as a person would say it."""
        return setup
