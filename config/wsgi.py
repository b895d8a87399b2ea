import os

from django.core.wsgi import get_wsgi_application

from screening.operations.checks import require_folders

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")
require_folders()
application = get_wsgi_application()
