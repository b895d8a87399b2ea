from django.dispatch import Signal

# The first admin asked for example buildings. Sent with `organisation`.
samples_wanted = Signal()
