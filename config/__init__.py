"""Settings, routes, the Celery app, the rezerv command and the demo market."""
