"""What a panel imports. None of it loads Qt. See docs/plugins/panels.md."""

from qcoe_desktop.engine.plugins.panels import Highlight, Panel, PanelContext

__all__ = ["Highlight", "Panel", "PanelContext"]
