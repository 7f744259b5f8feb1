"""What stands between a WSGI server and Django, so that nothing a visitor does can hold up an offer."""
