from config.settings import *  # noqa: F403
from config.settings import INSTALLED_APPS

INSTALLED_APPS = [*INSTALLED_APPS, "benchmarks.fleet.bare"]
ROOT_URLCONF = "benchmarks.fleet.bare.urls"
