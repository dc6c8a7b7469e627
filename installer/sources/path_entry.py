"""`path_entry.py add|remove FOLDER` changes the user's PATH.

The installer's own language would cut a PATH of more than 1,024 characters short.
"""

import sys


def changed(path: str, folder: str, add: bool) -> str:
    """A PATH with the folder once, at its end, or without it. All else stays as it was."""
    entries = path.split(";") if path else []
    others = [each for each in entries if each.rstrip("\\").lower() != folder.lower()]
    return ";".join(others + [folder] * add)


if __name__ == "__main__" and sys.platform == "win32":
    import winreg

    with winreg.CreateKey(winreg.HKEY_CURRENT_USER, "Environment") as key:
        try:
            old, kind = winreg.QueryValueEx(key, "Path")
        except FileNotFoundError:
            old, kind = "", winreg.REG_EXPAND_SZ
        winreg.SetValueEx(key, "Path", 0, kind, changed(old, sys.argv[2], sys.argv[1] == "add"))
