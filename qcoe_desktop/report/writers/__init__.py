"""One module for each kind of file. Each turns a report into bytes."""
