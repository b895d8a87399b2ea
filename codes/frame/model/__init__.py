"""The frame model, in kN, metres and seconds.

`codes.frame.script` joins these files into the one script that every analysis runs and engineers download.
So they import only each other, the standard library and OpenSeesPy, and their top-level names are unique.
Only `layout` and `strength` may be imported by the application: the rest load OpenSees.
"""
