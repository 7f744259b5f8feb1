"""Ukraine's national algorithms. They handle no secrets here, so nothing runs in constant time."""
