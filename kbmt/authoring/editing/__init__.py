"""What an editor needs: a project's files, its loaded grammars, and help with names."""
