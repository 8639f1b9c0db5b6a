"""The decorator that marks a plugin's hooks."""

import pluggy

hookimpl = pluggy.HookimplMarker("nzero")
