"""Settings of a pilot's plain-HTTP server, which only the laptop itself can reach."""

from config.settings import *  # noqa: F403

# The public address is HTTPS, but Safari drops a secure cookie that comes from http://localhost.
SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = LANGUAGE_COOKIE_SECURE = False
