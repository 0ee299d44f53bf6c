"""What every other part stands on: characters, errors, files, folders and processes."""
