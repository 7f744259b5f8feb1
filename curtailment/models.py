"""Django finds an app's models here. Each subject has its own."""

import curtailment.account.models
import curtailment.log.models
import curtailment.months.models
import curtailment.units.models  # noqa: F401
