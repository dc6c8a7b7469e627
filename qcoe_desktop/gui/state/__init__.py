"""What the pages share: the document, its results, the selection and background work."""
