from importlib import import_module
from pathlib import Path

from django.apps import AppConfig, apps
from django.conf import settings
from django.db.models.signals import post_migrate
from django.utils import translation

from core.rules import i18n


class CoreConfig(AppConfig):
    name = "core"

    def ready(self) -> None:
        from core.db.schema import finish_schema
        from core.people import sign_in_log

        i18n.install(translate=translation.gettext, language=translation.get_language)
        post_migrate.connect(finish_schema, sender=self)
        sign_in_log.connect()
        self._load_declarations()

    def _load_declarations(self) -> None:
        """Stored rows name events, terms and work by code, so every process must know all of them."""
        root, packages = Path(self.path).parent, {"core", "providers", "billing", *settings.SYSTEM_PACKAGES}
        ours = [app for app in apps.get_app_configs() if app.name in packages]
        for name in ("events.py", "timers.py", "jobs.py"):
            for file in sorted(file for app in ours for file in Path(app.path).rglob(name)):
                import_module(".".join(file.relative_to(root).with_suffix("").parts))
