import gc
import os
from importlib import import_module

from django.core.wsgi import get_wsgi_application

from config.slow_clients import ReceiveFirst
from screening.core.operations.checks import require_folders
from screening.core.operations.locks import hold_off_restores

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")
require_folders()
hold_off_restores()
application = ReceiveFirst(get_wsgi_application())

# What start-up loads is never garbage. Left unfrozen, every full collection stops a request to walk it.
import_module("config.urls")
gc.freeze()
gc.set_threshold(20_000)
