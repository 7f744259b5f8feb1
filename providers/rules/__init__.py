"""What an application holds and needs, with no Django."""
