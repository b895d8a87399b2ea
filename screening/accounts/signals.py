from django.dispatch import Signal

# The first admin asked for the sample province. Sent with `admin`.
samples_wanted = Signal()
