"""The Preferences page: three ways to state pairs, their graph and their warnings."""
