"""The main window: its menus, start page, status bar and settings."""
