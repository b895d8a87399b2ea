"""The states of observed damage that change a verdict."""

# An engineer must evaluate the building.
DAMAGED = ("moderate", "severe", "collapsed")
# Its risk is high whatever else is known, and people must stay out.
UNSAFE = ("severe", "collapsed")
