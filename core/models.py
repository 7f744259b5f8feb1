"""Django looks here for the app's models, which live with their subjects."""

from core.accounts import models as accounts
from core.api import models as api
from core.audit import models as audit
from core.deadlines import models as deadlines
from core.files import models as files
from core.installation import models as installation
from core.jobs import models as jobs
from core.layouts import models as layouts
from core.notices import models as notices
from core.signatures import models as signatures
from core.systems import models as systems

__all__ = [
    "accounts",
    "api",
    "audit",
    "deadlines",
    "files",
    "installation",
    "jobs",
    "layouts",
    "notices",
    "signatures",
    "systems",
]
