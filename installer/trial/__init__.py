"""Installs the Windows program under Wine, and uses it. `.ci/windows` runs this."""
