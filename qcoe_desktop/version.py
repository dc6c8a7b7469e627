"""The product's version, read by the build and shown in reports."""

__version__ = "0.1.0"
