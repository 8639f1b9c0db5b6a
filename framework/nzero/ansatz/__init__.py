"""The built-in ansätze. Each module here whose name has no leading _ is a plugin."""
