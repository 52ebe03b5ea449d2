"""The site: settings, URLs, the command line, the embedded servers and the demo."""
