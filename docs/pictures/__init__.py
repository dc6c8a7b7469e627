"""The manual's pictures: one module for each page of docs/guide, named after it.

A module has a function `pictures(studio)`. It sets up each scene in turn, and yields the picture's
name with a widget or a Matplotlib figure. See docs/contributing/manual.md.
"""
