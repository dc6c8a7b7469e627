"""Asking people who are not in the room: one HTML file out, and a short text back."""
