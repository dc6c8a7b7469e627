"""The project as frozen data, its validation and its file format."""
