"""Plain text, Markdown, HTML and Word files, as sentences that know their places."""
