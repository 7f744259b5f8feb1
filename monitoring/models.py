"""Django finds an app's models here. Each subject has its own."""

import monitoring.days.models
import monitoring.decades.models
import monitoring.policy.models
import monitoring.telemetry.models
import monitoring.units.models  # noqa: F401
