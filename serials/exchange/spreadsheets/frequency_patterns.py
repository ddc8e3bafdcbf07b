"""A sheet's frequency becomes a pattern by the engine's rule, which is offered here too."""

from serials.prediction.questions import pattern_for

__all__ = ["pattern_for"]
