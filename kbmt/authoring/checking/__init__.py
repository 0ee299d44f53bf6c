"""Finding the mistakes in files and in unsaved texts."""
