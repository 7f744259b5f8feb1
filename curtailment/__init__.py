"""Commands to green producers: compensation and penalties."""
