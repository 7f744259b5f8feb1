"""Django finds an app's models here. Each subject has its own."""

import balancing.corrections.models
import balancing.escrow.models
import balancing.guarantees.models
import balancing.inputs.models
import balancing.parties.models
import balancing.reports.models
import balancing.rounds.models
import balancing.standing.models  # noqa: F401
