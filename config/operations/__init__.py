"""Running an installation: start-up, logs, metrics, backups."""
