"""When a running term asks nothing of its reader. It is judged on reading, so an offer writes nothing."""
