"""Who can sign in, and how."""

from config import environment

AUTH_USER_MODEL = "core.User"
AUTHENTICATION_BACKENDS = ["allauth.account.auth_backends.AuthenticationBackend"]
PASSWORD_HASHERS = ["django.contrib.auth.hashers.Argon2PasswordHasher"]
AUTH_PASSWORD_VALIDATORS = [
    {
        "NAME": "django.contrib.auth.password_validation.MinimumLengthValidator",
        "OPTIONS": {"min_length": 12},
    },
    {"NAME": "django.contrib.auth.password_validation.CommonPasswordValidator"},
]

LOGIN_URL = "account_login"
LOGIN_REDIRECT_URL = "home"

ACCOUNT_LOGIN_METHODS = {"email"}
ACCOUNT_SIGNUP_FIELDS = ["email*", "password1*", "password2*"]
ACCOUNT_USER_MODEL_USERNAME_FIELD = None
ACCOUNT_EMAIL_VERIFICATION = "mandatory"
ACCOUNT_ADAPTER = "core.people.adapters.AccountAdapter"
ACCOUNT_FORMS = {
    "change_password": "core.people.forms.PasswordChangeForm",
    "login": "core.people.forms.SignInForm",
    "reset_password_from_key": "core.people.forms.NewPasswordForm",
    "signup": "core.people.forms.SignupForm",
}
ACCOUNT_EMAIL_UNKNOWN_ACCOUNTS = False
ACCOUNT_REAUTHENTICATION_METHODS = {"password", "mfa"}
# The administrator may read a confirmation link in kept mail, so following it must sign nobody in.
ACCOUNT_LOGIN_ON_EMAIL_CONFIRMATION = False
PASSWORD_RESET_TIMEOUT = 2 * 3600

MFA_ADAPTER = "core.people.adapters.FactorAdapter"
MFA_FORMS = {
    "add_webauthn": "core.people.forms.AddKeyForm",
    "edit_webauthn": "core.people.forms.RenameKeyForm",
}
MFA_SUPPORTED_TYPES = ["totp", "webauthn", "recovery_codes"]
MFA_PASSKEY_LOGIN_ENABLED = True
MFA_TOTP_ISSUER = "Rezerv"
MFA_TOTP_TOLERANCE = 1
STAFF_NEED_SECOND_FACTOR = not environment.is_demo()

SESSION_ENGINE = "core.accounts.sessions"

# For a password, "key" is the account and the client's address together, so a rival's guesses lock out only
# the rival. For a second factor it is the account, which only someone with its password can reach.
ACCOUNT_RATE_LIMITS = {
    "login": "120/m/ip",
    "login_failed": "60/5m/ip,5/5m/key",
    "reset_password": "20/m/ip,5/h/key",
}
MFA_RATE_LIMITS = {"webauthn_login": "120/m/ip"}
# allauth keeps those counts, and used one-time codes, in the default cache. The database is shared by all
# processes and is there whenever signing in is possible at all.
CACHES = {
    "default": {
        "BACKEND": "django.core.cache.backends.db.DatabaseCache",
        "LOCATION": "sign_in_counts",
        "OPTIONS": {"MAX_ENTRIES": 50_000},
    }
}
