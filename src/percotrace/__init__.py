"""Contact tracing on networks."""

__version__ = "0.1.0"
