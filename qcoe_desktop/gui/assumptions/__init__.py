"""The Assumptions page: a form for each constraint plugin, the backends and the plugins."""
