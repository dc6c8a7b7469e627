"""Where a value is guaranteed: level sets as linear programmes, and cut by planes and lines."""
