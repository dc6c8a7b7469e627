"""What the preferences force that nobody stated, and those that cannot all be true."""

from qcoe_desktop.analysis.preferences.tie_warnings import PreferenceWarning, preference_warnings

__all__ = ["PreferenceWarning", "preference_warnings"]
