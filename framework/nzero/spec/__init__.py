"""From YAML and term files to typed values. Every error names its file and line."""
