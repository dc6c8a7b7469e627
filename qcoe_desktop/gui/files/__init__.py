"""Opening, saving and recovering the project's file."""
